//! Lists.

use crate::builtins::prelude::*;

builtin! {
    topic "Lists";

    /// The first item; `[]` for the empty list, and 0 for 0. A distributed polynomial counts as a list of terms.
    #[example("car([1,2,3]);" => "1")]
    #[see_also(cdr, cons)]
    fn car(call, list: Value) -> Result<Value> {
        match &list {
            Value::List(items) => Ok(items.head().unwrap_or(list)),
            Value::Int(0) => Ok(list),
            Value::Distributed(_) => call.invoke("dp_hm", &[list]),
            _ => call.argument::<List>(0).map(Value::from),
        }
    }

    /// All but the first item, in constant time; `[]` for the empty list, and 0 for 0. A distributed polynomial counts as a list of terms.
    #[example("cdr([1,2,3]);" => "[2,3]")]
    fn cdr(call, list: Value) -> Result<Value> {
        match &list {
            Value::List(items) => Ok(items.tail().into()),
            // The embedded libraries walk lists until `[]`, which this would never give.
            Value::Int(0) if !call.is_embedded() => Ok(list),
            Value::Distributed(f) => Ok(f.rest().into()),
            _ => call.argument::<List>(0).map(Value::from),
        }
    }

    /// The second item.
    #[example("cadr([1,2,3]);" => "2")]
    fn cadr(_, list: List) -> Result<Value> {
        Ok(list.get(1).unwrap_or_else(|| List::EMPTY.into()))
    }

    /// All but the first two items.
    #[example("cddr([1,2,3]);" => "[3]")]
    fn cddr(_, list: List) -> Result<List> {
        Ok(list.tail().tail())
    }

    /// `item` in front of `list`, in constant time.
    #[example("cons(0, [1,2]);" => "[0,1,2]")]
    fn cons(_, item: Value, list: List) -> Result<List> {
        Ok(List::cons(item, list))
    }

    /// The items of `first`, then those of `second`.
    #[example("append([1,2], [3]);" => "[1,2,3]")]
    fn append(_, first: List, second: List) -> Result<List> {
        Ok(second.prepend(first.iter().collect()))
    }

    /// The items in the opposite order.
    #[example("reverse([1,2,3]);" => "[3,2,1]")]
    fn reverse(_, list: List) -> Result<List> {
        Ok(list.iter().fold(List::EMPTY, |tail, head| List::cons(head, tail)))
    }

    /// The list of the arguments.
    #[example("list(1, x);" => "[1,x]")]
    fn list(_, items: Rest<Value>) -> Result<Vec<Value>> {
        Ok(items.0)
    }

    /// The number of items in a list or vector.
    #[example("length([a,b,c]);" => "3")]
    fn length(_, items: Value) -> Result<usize> {
        match &items {
            Value::List(list) => Ok(list.len()),
            Value::Vector(vector) => Ok(vector.len()),
            Value::Bytes(bytes) => Ok(bytes.borrow().len()),
            other => Err(Fault::needs("a list or vector", other).argument(0)),
        }
    }

    /// The pairs of items at the same place in two lists.
    #[example("assoc([x,y], [1,2]);" => "[[x,1],[y,2]]")]
    fn assoc(call, first: Vec<Value>, second: Vec<Value>) -> Result<Value> {
        if first.len() != second.len() && !call.follows_original() {
            let lengths = format!("they have {} and {} items", first.len(), second.len());
            return Err(Fault::needs_but("lists of equal length", lengths));
        }
        Ok(Value::list(first.into_iter().zip(second).map(|(a, b)| vec![a, b])))
    }

    /// Appends `second` to `first` in place, and returns the whole.
    #[example("L = [1]$ nconc(L, [2,3])$ L;" => "[1,2,3]")]
    fn nconc(_, first: List, second: List) -> Result<List> {
        if first.is_empty() {
            return Ok(second);
        }
        first.last_cell().set_tail(second).map(|()| first)
    }

    /// Replaces the first item in place, and returns the list.
    #[example("replca([1,2], x);" => "[x,2]")]
    fn replca(_, list: List, item: Value) -> Result<List> {
        list.set_head(item).map(|()| list)
    }

    /// Replaces all but the first item in place, and returns the list.
    #[example("replcd([1,2], [x,y]);" => "[1,x,y]")]
    fn replcd(_, list: List, tail: List) -> Result<List> {
        list.set_tail(tail).map(|()| list)
    }
}
