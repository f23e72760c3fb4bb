//! Calls, bare names, and the forms that look like calls but do not evaluate all their arguments.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use smallvec::SmallVec;

use super::{Code, Compiler};
use crate::interpreter::functions::{Callee, FunctionId, Symbolic};
use crate::interpreter::warnings::CallSite;
use crate::interpreter::{Argument, Interpreter, Options, Stopwatch, Stored};
use crate::syntax::Span;
use crate::syntax::tree::{CallSyntax, Expr, ExprKind, Label};
use crate::value::{Fault, FaultKind, Result, Value};

/// Functions that are called even without brackets.
pub(super) const COMMANDS: &[&str] = &["end", "quit", "tstart", "tstop"];
/// Functions whose first argument is a bare word, which they receive as a string.
pub(super) const TAKE_A_WORD: &[&str] = &["getopt", "newstruct", "pari"];

/// The arguments and options of a call.
struct Site {
    arguments: Vec<Code>,
    options: Vec<(Rc<str>, Code)>,
    place: Rc<CallSite>,
}

impl Compiler<'_> {
    /// A lower-case name on its own: an indeterminate, which may also name a function.
    pub(super) fn name(&mut self, name: String, span: Span) -> Result<Code> {
        if COMMANDS.contains(&name.as_str()) {
            let callee = Expr { kind: ExprKind::Name(name), span };
            return self
                .call(CallSyntax { callee, arguments: Vec::new(), options: Vec::new() }, span);
        }
        let name = self.interpreter.names.qualify(&name, self.module);
        Ok(Code::Constant(self.interpreter.algebra.indeterminate(&name)))
    }

    pub(super) fn call(&mut self, call: CallSyntax, span: Span) -> Result<Code> {
        let CallSyntax { callee, mut arguments, options } = call;
        let ExprKind::Name(name) = &callee.kind else {
            let (callee_span, text) = (callee.span, self.text(callee.span).to_owned());
            let (callee, site) = (self.expression(callee)?, self.site(arguments, options, span)?);
            return Ok(Code::new(move |i| {
                let value = callee.run(i)?;
                let id = i
                    .function(&value)
                    .map_err(|f| not_callable(i, f, &value, &text).at(callee_span))?;
                site.call(i, id)
            }));
        };
        if let Some((function, orders)) = name.split_once('{').filter(|_| name.ends_with('}')) {
            let (function, orders) =
                (self.interpreter.names.qualify(function, self.module), orders.to_owned());
            let site = self.site(arguments, options, span)?;
            return Ok(Code::new(move |i| {
                let arguments = site
                    .arguments
                    .iter()
                    .map(|argument| argument.run(i))
                    .collect::<Result<Vec<_>>>()?;
                i.derivative_named(&function, &orders, &arguments)
                    .map_err(|fault| fault.at_call(span, &site.place.arguments))
            }));
        }
        let name = self.interpreter.names.qualify(name, self.module);
        match (name.as_str(), arguments.as_mut_slice()) {
            _ if self.interpreter.script_function(&name).is_some() => {}
            ("quote", [_]) => return self.quoted(arguments.remove(0)),
            ("timer", [_, _, _]) => return Ok(timer(self.site(arguments, options, span)?)),
            (name, [first, ..]) if TAKE_A_WORD.contains(&name) => match &first.kind {
                ExprKind::Variable(_) if name == "pari" => {}
                ExprKind::Name(word) | ExprKind::Variable(word) => {
                    self.options.extend((name == "getopt").then(|| word.as_str().into()));
                    first.kind = ExprKind::String(word.clone().into())
                }
                _ => {}
            },
            _ => {}
        }
        let (is_sealed, functions) = (self.is_sealed(), &mut self.interpreter.functions);
        let id = if is_sealed { functions.builtin_or_id(&name) } else { functions.id(&name) };
        let site = self.site(arguments, options, span)?;
        Ok(Code::new(move |i| site.call(i, id)))
    }

    fn site(
        &mut self,
        arguments: Vec<Expr>,
        options: Vec<(Label, Expr)>,
        span: Span,
    ) -> Result<Site> {
        let place = Rc::new(CallSite {
            unit: self.unit.clone(),
            span,
            arguments: arguments.iter().map(|argument| argument.span).collect(),
            options: options
                .iter()
                .map(|(name, _)| (name.text.as_str().into(), name.span))
                .collect(),
            author: self.author,
        });
        let arguments = self.expressions(arguments)?;
        let option = |(name, value): (Label, _)| Ok((name.text.into(), self.expression(value)?));
        let options = options.into_iter().map(option).collect::<Result<_>>()?;
        Ok(Site { arguments, options, place })
    }

    /// `function f(x);` or, with a formula, `f(x) := e`.
    pub(super) fn symbolic_function(&mut self, head: Expr, formula: Option<Expr>) -> Result<Code> {
        let malformed = |span| {
            Fault::new("this should be a name with indeterminates in brackets, as in f(x,y)")
                .help("`=` assigns to a variable")
                .at(span)
        };
        let ExprKind::Call(call) = head.kind else { return Err(malformed(head.span)) };
        let ExprKind::Name(name) = call.callee.kind else { return Err(malformed(head.span)) };
        let variables = self.interpreter.algebra.variables.get_mut();
        let parameter = |parameter: &Expr| match &parameter.kind {
            ExprKind::Name(name) => Ok(variables.named(name)),
            _ => Err(malformed(parameter.span)),
        };
        let parameters = call.arguments.iter().map(parameter).collect::<Result<Vec<_>>>()?;
        let formula = formula.map(|formula| self.expression(formula)).transpose()?;
        Ok(Code::new(move |i| {
            let formula = formula.as_ref().map(|formula| formula.run(i)).transpose()?;
            let symbolic = Symbolic { parameters: parameters.clone(), formula };
            i.functions.define(&name, Callee::Symbolic(Rc::new(symbolic)));
            Ok(Value::ZERO)
        }))
    }
}

#[cold]
fn not_callable(i: &Interpreter, fault: Fault, value: &Value, text: &str) -> Fault {
    if value.as_var().is_some() {
        return fault;
    }
    let fault = Fault::new(format!("{} is not a function", value.describe()));
    let is_name = text.starts_with(char::is_uppercase) && value.is_zero();
    match i.likely_function(text).filter(|_| is_name && text.len() > 1) {
        Some(advice) => fault.help(format!("functions start with a lower-case letter; {advice}")),
        None if is_name => fault.help(format!(
            "{text} is a variable that holds 0; functions start with a lower-case letter"
        )),
        None if value.is_scalar() => {
            fault.help("a product needs `*`, as in `2*(x+1)` or `(x+1)*(x-1)`")
        }
        None if value.items().is_some() => {
            fault.help("an item is read with square brackets, as in `L[0]`")
        }
        None => fault,
    }
}

impl Site {
    #[inline]
    fn call(&self, i: &mut Interpreter, id: FunctionId) -> Result<Value> {
        let result = match i.functions.target(id) {
            // The arguments of a script function go straight into their slots.
            Callee::Script(function) if self.options.is_empty() => {
                let (function, base) = (function.clone(), i.locals.len());
                for argument in &self.arguments {
                    if let Some(word) = argument.word(i) {
                        i.locals.push(Stored::Sound(Value::Int(word)));
                        continue;
                    }
                    let (value, trail) =
                        argument.traced(i).inspect_err(|_| i.locals.truncate(base))?;
                    i.locals.push(Stored::new(value, trail));
                }
                i.enter(function, base, Options::NONE)
            }
            _ => return self.call_generally(i, id),
        };
        result.map_err(|fault| fault.at_call(self.place.span, &self.place.arguments))
    }

    #[inline(never)]
    fn call_generally(&self, i: &mut Interpreter, id: FunctionId) -> Result<Value> {
        let (mut arguments, mut trails) = (SmallVec::<[Value; 4]>::new(), Vec::new());
        for argument in &self.arguments {
            let (value, trail) = argument.traced(i)?;
            if trail.is_some() {
                trails.resize(self.arguments.len(), None);
                trails[arguments.len()] = trail;
            }
            arguments.push(value);
        }
        let options = if self.options.is_empty() { Options::NONE } else { self.options(i)? };
        let outer = i.site.replace(self.place.clone());
        let result = i.call_with(id, &arguments, &trails, &options, true);
        i.site = outer;
        result.map_err(|fault| fault.at_call(self.place.span, &self.place.arguments))
    }

    fn options(&self, i: &mut Interpreter) -> Result<Options> {
        let (mut options, mut any) = (Vec::new(), None);
        for (name, value) in &self.options {
            let (value, trail) = value.traced(i)?;
            trail.iter().try_for_each(|slip| slip.check(&value, false, i))?;
            any = any.or(trail);
            if &**name != "option_list" {
                options.push((name.clone(), value));
                continue;
            }
            let malformed = |fault: Fault| fault.attributed_to("option_list").at(self.place.span);
            options.extend(Options::from_pairs(&value).map_err(malformed)?.iter().cloned());
        }
        Ok(Options::with_trail(options, any))
    }
}

/// `timer(seconds, work, alternative)`: a second thread stops the work when its time is up.
fn timer(site: Site) -> Code {
    Code::new(move |i| {
        let seconds = f64::from_value(&site.arguments[0].run(i)?, 0)
            .map_err(|fault| fault.attributed_to("timer").at(site.place.arguments[0]))?;
        let (expired, stopwatch) = (Arc::new(AtomicBool::new(false)), Stopwatch::default());
        let limited = i.context().with_stop_flag(expired.clone());
        let unlimited = std::mem::replace(&mut i.algebra.context, limited);
        let (running, finished) = channel::<()>();
        std::thread::spawn(move || {
            while finished.recv_timeout(Duration::from_millis(5)) == Err(RecvTimeoutError::Timeout)
            {
                expired.store(stopwatch.cpu_seconds() > seconds, Ordering::Relaxed);
            }
        });
        let result = site.arguments[1].run(i);
        drop(running);
        i.algebra.context = unlimited;
        match result {
            Err(fault) if fault.kind == FaultKind::Interrupted && i.context().check().is_ok() => {
                site.arguments[2].run(i)
            }
            result => result,
        }
    })
}
