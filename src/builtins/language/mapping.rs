//! Builtins that call other functions. All of them hand their options on.

use std::cmp::Ordering;

use crate::builtins::prelude::*;
use crate::interpreter::FunctionId;

builtin! {
    topic "Functions as values";

    /// Calls `f(item, rest...)` for each item of a list, vector or matrix, and keeps the shape.
    ///
    /// Any other value is passed whole.
    #[example("map(deg, [x^3, x*y, y], x);" => "[3,1,0]")]
    #[is(Forwarding)]
    #[see_also(mapat, recmap)]
    fn map(call, _f: Value, _items: Value, _rest: Rest<Value>) -> Result<Value> {
        map_argument(call, &call.arguments[1..], 0, false)
    }

    /// Maps `f` over the one of `arguments` at position `k`, counted from 0.
    #[example("mapat(deg, 1, x^2*y, [x,y,z]);" => "[2,1,0]")]
    #[is(Forwarding)]
    fn mapat(call, _f: Value, k: usize, arguments: Rest<Value>) -> Result<Value> {
        if k >= arguments.0.len() {
            let wanted = format!("a position below {}", arguments.0.len());
            return Err(Fault::needs(&wanted, &k.into()).argument(1));
        }
        map_argument(call, &arguments.0, k, false)
    }

    /// As `map`, through any depth of lists, vectors and matrices.
    #[example("recmap(abs, [-1, [2, [-3]]]);" => "[1,[2,[3]]]")]
    #[is(Forwarding)]
    fn recmap(call, _f: Value, _items: Value, _rest: Rest<Value>) -> Result<Value> {
        map_argument(call, &call.arguments[1..], 0, true)
    }

    /// Calls `f` with the items of a list as its arguments.
    #[example("call(igcd, [12, 18]);" => "6")]
    #[is(Forwarding)]
    fn call(call, _f: Value, arguments: Vec<Value>) -> Result<Value> {
        let f = function(call, 0)?;
        call.interpreter.call(f, &arguments, call.options)
    }

    /// Sorts stably in ascending order: a list into a new one, a vector in place.
    ///
    /// With a function `f`, the sign of `f(a,b)` tells whether `a` comes after `b`.
    #[example("qsort([3, x, 1/2]);" => "[1/2,3,x]")]
    #[is(Forwarding)]
    fn qsort(call, items: Vec<Value>, f: Option<Value>) -> Result<Value> {
        let f = f.map(|_| function(call, 1)).transpose()?;
        let by_value = (!call.follows_original()).then_some(crate::value::Asked::Order);
        let sorted = merge_sort(&items, &mut |a, b| match f {
            Some(f) => call.interpreter.traced(|i| i.call(f, &[a.clone(), b.clone()], call.options))?.0.compare(&Value::ZERO),
            None => call.context().check().map_err(Fault::from).and_then(|()| call.algebra.compare(a, b, by_value)),
        })?;
        let Value::Vector(vector) = &call.arguments[0] else { return Ok(sorted.into()) };
        vector.fill(sorted);
        Ok(vector.clone().into())
    }

    /// An option of the running function, or void (of type -1) if it was not given.
    ///
    /// Without a name, all options as a list of pairs `["name",value]`.
    #[example("def f() { return getopt(n); } f(|n=3);" => "3")]
    fn getopt(call, name: Option<String>) -> Result<Value> {
        let options = call.current_options();
        Ok(match name {
            Some(name) => options.get(&name).cloned().unwrap_or(Value::Void),
            None => options.to_pairs(),
        })
    }
}

fn function(call: &mut Call, position: usize) -> Result<FunctionId> {
    call.interpreter.function(&call.arguments[position]).map_err(|fault| fault.argument(position))
}

fn map_argument(
    call: &mut Call,
    arguments: &[Value],
    position: usize,
    deep: bool,
) -> Result<Value> {
    let (f, items) = (function(call, 0)?, &arguments[position]);
    let mut arguments = arguments.to_vec();
    let apply = &mut |item: &Value| {
        arguments[position] = item.clone();
        call.interpreter.call(f, &arguments, call.options)
    };
    if deep {
        items.map_leaves(apply)
    } else {
        items.map_items(apply)?.map_or_else(|| apply(items), Ok)
    }
}

type Comparator<'a> = &'a mut dyn FnMut(&Value, &Value) -> Result<Ordering>;

/// Unlike the standard sort, this one allows a comparison that fails or is not an order.
fn merge_sort(items: &[Value], compare: Comparator) -> Result<Vec<Value>> {
    if items.len() <= 1 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut left = merge_sort(left, compare)?.into_iter().peekable();
    let mut right = merge_sort(right, compare)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    while let (Some(a), Some(b)) = (left.peek(), right.peek()) {
        merged.extend(if compare(a, b)?.is_gt() { right.next() } else { left.next() });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}
