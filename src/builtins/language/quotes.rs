//! Quoted expressions: making them, taking them apart, normal forms and rewriting.

use super::text::Buffer;
use crate::builtins::prelude::*;
use crate::interpreter::Matcher;
use crate::syntax::tree::{Arithmetic, Binary};
use crate::value::{Conventions, Expansion, Normaliser, Quote, QuoteHead};

type QuoteTree = Rc<Quote>;

impl Argument for Expansion {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        match value {
            Value::Int(0) => Ok(Self::None),
            Value::Int(1) => Ok(Self::Powers),
            Value::Int(2) => Ok(Self::Words),
            _ => Err(Fault::needs("0, 1 or 2 as the mode", value)),
        }
    }
}

builtin! {
    topic "Quoted expressions";

    /// An expression as a tree, not evaluated. A backquote in front of it does the same.
    ///
    /// Arithmetic on trees builds larger ones.
    #[example("quote((x+1)^2);" => "(x+1)^2")]
    #[example("(`x+1)*y;" => "(x+1)*y")]
    #[see_also(eval_quote, quotetolist, objtoquote)]
    fn quote(call, expression: Value) -> Result<QuoteTree> {
        // A direct call is compiled specially. Through `map` or `call`, only the value is left.
        Quote::of_value(&expression, call.context())
    }

    /// The value of a quoted expression. Its variables are read now. Any other value is its own.
    #[example("eval_quote(quote((x+1)^2));" => "x^2+2*x+1")]
    fn eval_quote(call, quoted: Value) -> Result<Value> {
        if let Value::Quote(tree) = &quoted { call.evaluate_quote(tree) } else { Ok(quoted) }
    }

    /// The tree of a value, as it is printed.
    #[example("quotetolist(objtoquote(1+x));" => "[b_op,+,[internal,x],[internal,1]]")]
    fn objtoquote(call, value: Value) -> Result<QuoteTree> {
        Quote::of_value(&value, call.context())
    }

    /// A tree as nested lists.
    ///
    /// Each starts with `"internal"` (a value), `"variable"`, `"function"`, `"list"`, or `"u_op"`, `"b_op"`
    /// or `"n_op"` and an operator. What has no tree, such as an assignment, is `"text"`.
    #[example("quotetolist(`-f(X));" => "[u_op,-,[function,f,[variable,X]]]")]
    #[see_also(listtoquote, quote_to_funargs)]
    fn quotetolist(_, quoted: QuoteTree) -> Result<Value> {
        quoted.to_list()
    }

    /// The inverse of `quotetolist`.
    #[example("listtoquote([\"b_op\", \"^\", [\"internal\",x], [\"internal\",2]]);" => "x^2")]
    fn listtoquote(_, list: Value) -> Result<QuoteTree> {
        Quote::from_list(&list)
            .ok_or_else(|| Fault::needs("a list as from quotetolist", &list).argument(0))
    }

    /// The top of a tree: a number for its kind, then its operator if it has one, then its parts.
    ///
    /// The kinds are 0 arithmetic, 1 comparison, 2 `&&`, 3 `||`, 4 `!`, 8 call, 15 variable, 17 value,
    /// 18 list, 19 string, 23 text, 25 monomial, 30 formula, 34 brackets, 35 minus, and 36 long sum or product.
    #[example("quote_to_funargs(`a*b-1);" => "[0,-,a*b,1]")]
    #[see_also(funargs_to_quote, get_function_name)]
    fn quote_to_funargs(_, quoted: QuoteTree) -> Result<Vec<Value>> {
        Ok(quoted.to_node())
    }

    /// The inverse of `quote_to_funargs`.
    #[example("funargs_to_quote([0, \"*\", `a+b, `c]);" => "(a+b)*c")]
    fn funargs_to_quote(call, node: Vec<Value>) -> Result<QuoteTree> {
        Quote::from_node(&node).ok_or_else(|| {
            Fault::needs("a list as from quote_to_funargs", &call.arguments[0]).argument(0)
        })
    }

    /// The name of an operator or function from `quote_to_funargs`, as a string; 0 for anything else.
    #[example("get_function_name(quote_to_funargs(`sin(x))[1]);" => "sin")]
    #[example("get_function_name(quote_to_funargs(`x)[1]);" => "0")]
    fn get_function_name(call, _operator: Value) -> Result<Option<String>> {
        Ok(call.argument(0).ok())
    }

    /// The tree without brackets among the operands of `"+"` or `"*"`, which then groups to the right.
    #[example("flatten_quote(`(1+2)+(3+4*(x+3)), \"+\");" => "1+2+3+4*(x+3)")]
    fn flatten_quote(call, quoted: QuoteTree, operator: String) -> Result<QuoteTree> {
        let Some(Binary::Arithmetic(operator @ (Arithmetic::Add | Arithmetic::Multiply))) =
            Binary::with_sign(&operator)
        else {
            return Err(Fault::needs("\"+\" or \"*\"", &call.arguments[1]).argument(1));
        };
        let grouped =
            |parts: Vec<QuoteTree>| parts.into_iter().rev().reduce(|b, a| Quote::binary(operator, a, b));
        regrouped(&quoted, operator, &grouped)
    }

    /// The tree with each run of `+` or of `*` as one node.
    #[example("quotetolist(qt_to_nary(`a+b+c));" => "[n_op,+,[internal,a],[internal,b],[internal,c]]")]
    fn qt_to_nary(_, quoted: QuoteTree) -> Result<QuoteTree> {
        let gather = |tree: QuoteTree, operator| {
            regrouped(&tree, operator, &|parts| Some(Quote::many(operator, parts)))
        };
        [Arithmetic::Add, Arithmetic::Multiply].into_iter().try_fold(quoted, gather)
    }

    /// The normal form of a tree: a sorted sum of coefficients times factors that do not commute.
    ///
    /// With `mode` 0 (the default) products of sums stay. With 1 they are multiplied out, and with 2 powers are too.
    #[example("qt_normalize(`(x-y)*(x+y), 1);" => "x^2+x*y-1*y^2-1*y*x")]
    #[see_also(nqt_match, qt_set_coef, qt_set_ord, qt_set_weight)]
    fn qt_normalize(call, quoted: Value, mode: Option<Expansion>) -> Result<QuoteTree> {
        normal_form(call, &quoted, mode)
    }

    /// Makes these indeterminates part of the coefficients in normal forms.
    #[example("qt_set_coef([a])$ qt_normalize(`x*a+a*x);" => "(2*a)*x")]
    fn qt_set_coef(call, vars: VarList) -> Result<Value> {
        Ok(call.algebra.settings.set("qt_set_coef", vars.0.into()))
    }

    /// Makes these indeterminates the greatest in normal forms, the first most of all.
    #[example("qt_set_ord([y,x])$ qt_normalize(`x+y);" => "y+x")]
    fn qt_set_ord(call, vars: VarList) -> Result<Value> {
        Ok(call.algebra.settings.set("qt_set_ord", vars.0.into()))
    }

    /// Sorts the terms of normal forms by weight first, from pairs `[v,weight]`. Others weigh 0.
    #[example("qt_set_weight([[x,-1]])$ qt_normalize(`(x+1)^2, 1);" => "1+2*x+x^2")]
    fn qt_set_weight(call, pairs: Vec<Vec<Value>>) -> Result<Value> {
        match pairs.iter().find(|pair| !matches!(&pair[..], [var, Value::Int(_)] if var.as_var().is_some())) {
            Some(wrong) => Err(Fault::needs("pairs [v,weight]", &wrong.clone().into()).argument(0)),
            None => Ok(call.algebra.settings.set("qt_set_weight", pairs.into())),
        }
    }

    /// 1, 0 or -1, as the normal form of `a` is greater than that of `b`, equal to it or less.
    #[example("nqt_comp(`x*y, `y*x);" => "1")]
    fn nqt_comp(call, a: Value, b: Value) -> Result<i64> {
        let [a, b] = [a, b].map(|value| Quote::of_value(&value, call.context()));
        with_normaliser(call, None, |normaliser| Ok(normaliser.compare(&a?, &b?)? as i64))
    }

    /// 1 if the normal form of a tree matches `pattern`, whose variables are then set to the parts; else 0.
    #[example("nqt_match(`(x-y)*(x+y), `P*Q)$ Q;" => "x+y")]
    #[see_also(nqt_match_rewrite, qt_normalize)]
    fn nqt_match(call, quoted: Value, pattern: Value, mode: Option<Expansion>) -> Result<bool> {
        let (subject, pattern) =
            (normal_form(call, &quoted, mode)?, normal_form(call, &pattern, mode)?);
        Matcher::new(call).assign(&subject, &pattern)
    }

    /// Rewrites the top of a tree once, by a `rule` `[pattern,action]` or `[pattern,condition,action]`.
    ///
    /// The pattern may match some of the terms of a sum, or a run of the factors of a product.
    #[example("nqt_match_rewrite(`3*d*x, [`d*x, `x*d+1], 1);" => "3*x*d+3")]
    #[see_also(nqt_match)]
    fn nqt_match_rewrite(call, quoted: Value, rule: Vec<QuoteTree>, mode: Expansion) -> Result<QuoteTree> {
        let ([pattern, action] | [pattern, _, action]) = rule.as_slice() else {
            return Err(Fault::needs(
                "[pattern,action] or [pattern,condition,action]",
                &call.arguments[1],
            )
            .argument(1));
        };
        let subject = normal_form(call, &quoted, Some(mode))?;
        let pattern = normal_form(call, &pattern.clone().into(), Some(mode))?;
        match Matcher::new(call).rewrite(
            &subject,
            &pattern,
            rule.get(1).filter(|_| rule.len() == 3),
            action,
        )? {
            Some(rewritten) => normal_form(call, &rewritten.into(), Some(mode)),
            None => Ok(subject),
        }
    }

    /// 1 if a tree is an indeterminate, else 0.
    #[example("map(qt_is_var, [`x, `3/2]);" => "[1,0]")]
    fn qt_is_var(call, quoted: Value) -> Result<bool> {
        Ok(leaf(call, &quoted)?.is_some_and(|value| value.as_var().is_some()))
    }

    /// 1 if a tree is a number, else 0.
    #[example("map(qt_is_number, [`x, `3/2]);" => "[0,1]")]
    fn qt_is_number(call, quoted: Value) -> Result<bool> {
        Ok(leaf(call, &quoted)?.is_some_and(|value| value.as_number().is_some()))
    }

    /// 1 if a tree is an integer, else 0.
    #[example("map(qt_is_integer, [`-2, `3/2]);" => "[1,0]")]
    fn qt_is_integer(call, quoted: Value) -> Result<bool> {
        Ok(leaf(call, &quoted)?.is_some_and(|value| value.as_integer().is_some()))
    }

    /// 1 if a tree is a number or made of the indeterminates of `qt_set_coef`, else 0.
    #[example("qt_set_coef([a])$ map(qt_is_coef, [`a+1, `x]);" => "[1,0]")]
    fn qt_is_coef(call, quoted: Value) -> Result<bool> {
        Ok(leaf(call, &quoted)?
            .is_some_and(|value| Conventions::of(&call.algebra.settings).is_coefficient(&value)))
    }

    /// A tree in LaTeX, as a string.
    #[example("quotetotex(`1/(alpha+1)^2);" => "\\frac{1}{\\left(\\alpha + 1\\right)^{2}}")]
    #[see_also(print_tex_form)]
    fn quotetotex(call, quoted: Value) -> Result<String> {
        call.tex(&quoted)
    }

    /// Appends the same to a text buffer.
    #[example("B = string_to_tb(\"f=\")$ quotetotex_tb(`x^2, B)$ B;" => "f=x^{2}")]
    fn quotetotex_tb(call, quoted: Value, buffer: Buffer) -> Result<()> {
        let text = call.tex(&quoted)?;
        buffer.0.borrow_mut().extend(text.bytes());
        Ok(())
    }

    /// Remembers a setting for scripts that read it back, and returns all. A key alone gives its setting,
    /// or 0; the key 0 clears them.
    ///
    /// `quotetotex` always writes Greek letters and subscripts, whatever is set here.
    #[example("quotetotex_env(\"conv_rule\", 3);" => "[[conv_rule,3]]")]
    #[example("quotetotex_env(\"conv_rule\", 3)$ quotetotex_env(\"conv_rule\");" => "3")]
    fn quotetotex_env(call, key: Option<Value>, value: Option<Value>) -> Result<Value> {
        let mut pairs = Vec::<Vec<Value>>::from_value(&call.algebra.settings.held("quotetotex_env"), 0).unwrap_or_default();
        let name = if value.is_some() { Some(call.argument::<String>(0)?) } else { key.as_ref().and_then(Value::as_text) };
        let place = pairs.iter().position(|pair| pair[0].as_text() == name);
        match (name, value) {
            (Some(_), None) => return Ok(place.map(|place| pairs[place][1].clone()).into()),
            (Some(name), Some(value)) => {
                place.into_iter().for_each(|place| drop(pairs.remove(place)));
                pairs.push(vec![name.into(), value]);
            }
            (None, _) => pairs.retain(|_| key.is_none()),
        }
        Ok(call.algebra.settings.set("quotetotex_env", pairs.into()))
    }
}

fn with_normaliser<T>(
    call: &mut Call,
    mode: Option<Expansion>,
    work: impl FnOnce(Normaliser) -> Result<T>,
) -> Result<T> {
    let conventions = &Conventions::of(&call.algebra.settings);
    work(Normaliser { algebra: &call.algebra, conventions, expansion: mode.unwrap_or_default() })
}

fn normal_form(call: &mut Call, value: &Value, mode: Option<Expansion>) -> Result<QuoteTree> {
    let tree = Quote::of_value(value, call.context())?;
    with_normaliser(call, mode, |normaliser| normaliser.normal_form(&tree))
}

/// The value that the normal form is, if it is no more than one.
fn leaf(call: &mut Call, quoted: &Value) -> Result<Option<Value>> {
    Ok(normal_form(call, quoted, None)?.as_value().cloned())
}

/// The tree with the operands of each run of `operator` put together by `group`.
fn regrouped(
    tree: &QuoteTree,
    operator: Arithmetic,
    group: &dyn Fn(Vec<QuoteTree>) -> Option<QuoteTree>,
) -> Result<QuoteTree> {
    let is_run = |tree: &Quote| {
        [QuoteHead::Binary(Binary::Arithmetic(operator)), QuoteHead::Many(operator)]
            .iter()
            .any(|head| head.is_like(&tree.head))
    };
    if !is_run(tree) {
        return tree.map(|part| regrouped(part, operator, group));
    }
    let (mut pending, mut operands) = (vec![tree], Vec::new());
    while let Some(part) = pending.pop() {
        let mut inner = part;
        while let QuoteHead::Brackets = inner.head {
            inner = &inner.parts[0];
        }
        if is_run(inner) {
            pending.extend(inner.parts.iter().rev());
        } else {
            operands.push(regrouped(part, operator, group)?);
        }
    }
    Ok(group(operands).unwrap_or_else(|| tree.clone()))
}
