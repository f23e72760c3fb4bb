//! The function table, and calls.
//!
//! Every name that is ever called gets an entry, so a call compiles to an index. The entry's target
//! may change later: that is how use before definition and redefinition work, and how a user's
//! `def` wins over a builtin.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::compile::{CompiledStatement, Flow};
use super::native::{Builtin, Call, Topic};
use super::slips::{Stored, Trail};
use super::warnings::Author;
use super::{Argument, Interpreter, stack};
use crate::syntax::{Span, Unit};
use crate::value::{Fault, Result, Value, Var};

/// How deep calls may nest.
const MAX_CALL_DEPTH: usize = 400_000;

/// An entry of the function table.
#[derive(Clone, Copy)]
pub struct FunctionId(usize);

/// A function defined by `def`.
pub struct Function {
    pub name: Rc<str>,
    pub help: Option<String>,
    /// The names of the local variables by slot, the parameters first.
    pub(super) locals: Vec<Rc<str>>,
    pub(super) arity: usize,
    pub(super) module: Option<usize>,
    pub(super) unit: Rc<Unit>,
    /// Where in its unit it is defined.
    pub(super) span: Span,
    pub(super) author: Author,
    /// The options that it asks for by name.
    pub(super) options: Vec<Rc<str>>,
    pub(super) body: CompiledStatement,
}

impl Function {
    /// The file that defines it.
    pub fn file_name(&self) -> &str {
        &self.unit.file.name
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.locals[..self.arity].join(", "))
    }
}

/// A function declared by `function f(x);`, or given by a formula `f(x) := e`.
pub struct Symbolic {
    pub parameters: Vec<Var>,
    pub formula: Option<Value>,
}

#[derive(Clone)]
pub enum Callee {
    Undefined,
    Native(&'static Builtin),
    Script(Rc<Function>),
    Symbolic(Rc<Symbolic>),
}

pub struct FunctionTable {
    topics: &'static [Topic],
    entries: Vec<(Rc<str>, Callee)>,
    by_name: FxHashMap<Rc<str>, FunctionId>,
}

impl FunctionTable {
    pub fn new(topics: &'static [Topic]) -> Self {
        Self { topics, entries: Vec::new(), by_name: FxHashMap::default() }
    }

    fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.topics.iter().flat_map(|topic| topic.builtins)
    }

    fn native(&self, name: &str) -> Callee {
        let builtin = self.builtins().find(|builtin| builtin.names().any(|other| other == name));
        builtin.map_or(Callee::Undefined, Callee::Native)
    }

    pub fn id(&mut self, name: &str) -> FunctionId {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let id = FunctionId(self.entries.len());
            self.entries.push((name.into(), self.native(name)));
            self.by_name.insert(name.into(), id);
            id
        })
    }

    /// If `name` is a builtin, an entry for it that no `def` can change.
    pub fn builtin_or_id(&mut self, name: &str) -> FunctionId {
        let native @ Callee::Native(_) = self.native(name) else { return self.id(name) };
        // No script can write a name that starts with a newline.
        *self.by_name.entry(format!("\n{name}").into()).or_insert_with(|| {
            self.entries.push((name.into(), native));
            FunctionId(self.entries.len() - 1)
        })
    }

    #[inline]
    pub fn target(&self, id: FunctionId) -> &Callee {
        &self.entries[id.0].1
    }

    pub fn named(&self, name: &str) -> Callee {
        self.by_name.get(name).map_or_else(|| self.native(name), |&id| self.target(id).clone())
    }

    /// What a script has defined under this name.
    pub fn defined(&self, name: &str) -> Option<&Callee> {
        let target = self.target(*self.by_name.get(name)?);
        matches!(target, Callee::Script(_) | Callee::Symbolic(_)).then_some(target)
    }

    pub fn defined_names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| &*entry.0).filter(|name| self.defined(name).is_some())
    }

    /// Whether a builtin of this name takes so many arguments.
    pub fn covers(&self, name: &str, count: usize) -> bool {
        matches!(self.native(name), Callee::Native(builtin) if builtin.accepts(count))
    }

    pub fn define(&mut self, name: &str, target: Callee) {
        let id = self.id(name);
        self.entries[id.0].1 = target;
    }
}

/// A name with its value.
type Binding = (Rc<str>, Value);

/// The options of a call, in the order given, and the slip behind any of them.
#[derive(Clone, Default)]
pub struct Options(Option<Rc<(Vec<Binding>, Trail)>>);

impl Options {
    pub const NONE: Self = Self(None);

    pub fn new(options: Vec<Binding>) -> Self {
        Self::with_trail(options, None)
    }

    pub(super) fn with_trail(options: Vec<Binding>, trail: Trail) -> Self {
        Self(Some(Rc::new((options, trail))))
    }

    pub(super) fn trail(&self) -> Trail {
        self.0.as_ref()?.1.clone()
    }

    /// The options in a list of pairs `["name",value]`.
    pub fn from_pairs(list: &Value) -> Result<Self> {
        let pair = |pair: &Value| match pair.items()?.as_slice() {
            [name, value] => Some((String::from_value(name, 0).ok()?.into(), value.clone())),
            _ => None,
        };
        let pairs = list.items().and_then(|items| items.iter().map(pair).collect());
        pairs.map(Self::new).ok_or_else(|| Fault::needs("pairs [\"name\",value]", list))
    }

    pub fn to_pairs(&self) -> Value {
        Value::list(self.iter().map(|(name, value)| vec![(&**name).into(), value.clone()]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Binding> {
        self.0.iter().flat_map(|options| &options.0)
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|option| &*option.0 == name).map(|option| &option.1)
    }
}

/// One running call of a script function.
pub struct CallFrame {
    /// `None` while a file is loaded: its statements are top-level ones, wherever `load` was called.
    pub function: Option<Rc<Function>>,
    /// Absent from most calls, which keeps a frame in two registers.
    extras: Option<Box<Extras>>,
}

#[derive(Default)]
struct Extras {
    options: Options,
    late_locals: Vec<(Rc<str>, Stored)>,
}

impl CallFrame {
    pub const LOADING: Self = Self { function: None, extras: None };

    /// The local variables that only `eval_str` has mentioned.
    #[cold]
    pub fn late_locals(&mut self) -> &mut Vec<(Rc<str>, Stored)> {
        &mut self.extras.get_or_insert_default().late_locals
    }
}

impl Interpreter {
    /// The function that a value names.
    pub fn function(&mut self, value: &Value) -> Result<FunctionId> {
        let var = value.as_var().filter(|var| var.arguments().is_none());
        let id = self.functions.id(var.ok_or_else(|| Fault::needs("a function", value))?.name());
        match self.functions.target(id) {
            Callee::Undefined => Err(self.undefined(id)),
            _ => Ok(id),
        }
    }

    /// The builtin of this name, whatever a script has defined.
    pub fn builtin_named(&mut self, name: &str) -> FunctionId {
        self.functions.builtin_or_id(name)
    }

    /// Calls the builtin of this name on behalf of another.
    pub fn invoke(&mut self, name: &str, arguments: &[Value]) -> Result<Value> {
        let builtin = self.builtin_named(name);
        self.call(builtin, arguments, &Options::NONE)
    }

    /// Whether a script must take `name` for a function. Builtins that `rasir` adds do not count.
    pub fn is_function(&self, name: &str) -> bool {
        match self.functions.named(name) {
            Callee::Undefined => false,
            Callee::Native(_) => super::original::is_original(name),
            Callee::Script(_) | Callee::Symbolic(_) => true,
        }
    }

    /// The function that `def` has given this name.
    pub fn script_function(&self, name: &str) -> Option<Rc<Function>> {
        match self.functions.target(*self.functions.by_name.get(name)?) {
            Callee::Script(function) => Some(function.clone()),
            _ => None,
        }
    }

    pub fn topics(&self) -> &'static [Topic] {
        self.functions.topics
    }

    /// The names of all functions, sorted.
    pub fn function_names(&self) -> Vec<String> {
        let entries = self.functions.entries.iter();
        let defined =
            entries.filter(|entry| !matches!(entry.1, Callee::Undefined)).map(|entry| &*entry.0);
        let native = self.functions.builtins().flat_map(Builtin::names).map(str::to_owned);
        native.chain(defined.map(str::to_owned)).sorted().dedup().collect()
    }

    /// The options of the innermost running script function.
    pub fn current_options(&mut self) -> Options {
        let extras = self.frames.last().and_then(|frame| frame.extras.as_ref());
        let options = extras.map(|extras| extras.options.clone()).unwrap_or_default();
        self.note(options.trail());
        options
    }

    /// Calls a function on behalf of a builtin.
    pub fn call(
        &mut self,
        id: FunctionId,
        arguments: &[Value],
        options: &Options,
    ) -> Result<Value> {
        self.context().check()?;
        // Which of its arguments the builtin hands on is not known.
        let trails = self
            .handed
            .as_ref()
            .map_or(Vec::new(), |slip| vec![Some(slip.clone()); arguments.len()]);
        self.call_with(id, arguments, &trails, options, false).map_err(Fault::without_argument)
    }

    /// `trails` has an entry for each argument, or is empty.
    pub(super) fn call_with(
        &mut self,
        id: FunctionId,
        arguments: &[Value],
        trails: &[Trail],
        options: &Options,
        is_direct: bool,
    ) -> Result<Value> {
        match self.functions.target(id) {
            &Callee::Native(builtin) => {
                if stack::is_low() {
                    return Err(too_deep());
                }
                if !(trails.is_empty() && options.is_empty()) {
                    self.check_slips(builtin, arguments, trails, options)?;
                }
                let handed = trails.iter().flatten().next().cloned();
                let outer = std::mem::replace(&mut self.handed, handed);
                let result =
                    Call { interpreter: self, arguments, options, builtin, is_direct }.run();
                let handed = std::mem::replace(&mut self.handed, outer);
                self.note(handed);
                result.map_err(|fault| fault.attributed_to(&self.functions.entries[id.0].0))
            }
            Callee::Script(function) => {
                let (function, base) = (function.clone(), self.locals.len());
                let trails = trails.iter().cloned().chain(std::iter::repeat(None));
                self.locals.extend(
                    arguments
                        .iter()
                        .zip(trails)
                        .map(|(value, trail)| Stored::new(value.clone(), trail)),
                );
                self.enter(function, base, options.clone())
            }
            Callee::Symbolic(symbolic) => {
                self.apply_symbolic(&self.functions.entries[id.0].0, symbolic, arguments)
            }
            Callee::Undefined => Err(self.undefined(id)),
        }
    }

    /// Runs `function`, whose arguments lie on the stack of locals from `base` on.
    #[inline]
    pub(super) fn enter(
        &mut self,
        function: Rc<Function>,
        base: usize,
        options: Options,
    ) -> Result<Value> {
        if let Err(fault) = self.check_call(&function, self.locals.len() - base) {
            self.locals.truncate(base);
            return Err(fault);
        }
        (function.arity..function.locals.len()).for_each(|_| self.locals.push(Stored::Unset));
        let extras = options.0.is_some().then(|| Box::new(Extras { options, ..Extras::default() }));
        self.frames.push(CallFrame { function: Some(function.clone()), extras });
        let caller_base = std::mem::replace(&mut self.base, base);
        let outer = self.trail.take();
        let flow = (function.body)(self);
        if outer.is_some() || self.trail.is_some() {
            let own = std::mem::replace(&mut self.trail, outer);
            self.note(
                own.filter(|slip| matches!(&flow, Ok(Flow::Return(value)) if slip.shows_in(value))),
            );
        }
        self.base = caller_base;
        self.frames.truncate(self.frames.len() - 1);
        self.locals.truncate(base);
        match flow {
            // Rebuilding a word is much faster than copying it as a whole value.
            Ok(Flow::Return(Value::Int(word))) => Ok(Value::Int(word)),
            Ok(flow) => Ok(flow.into_value()),
            Err(fault) => Err(fault.leave(&function.unit, &function.name)),
        }
    }

    #[inline]
    fn check_call(&self, function: &Function, count: usize) -> Result<()> {
        if count != function.arity {
            return Err(wrong_count(&function.signature(), count));
        }
        if self.frames.len() >= MAX_CALL_DEPTH || stack::is_low() {
            return Err(too_deep());
        }
        Ok(self.context().check()?)
    }

    fn apply_symbolic(
        &self,
        name: &str,
        symbolic: &Symbolic,
        arguments: &[Value],
    ) -> Result<Value> {
        if arguments.len() != symbolic.parameters.len() {
            let signature =
                format!("{name}({})", symbolic.parameters.iter().map(Var::name).join(", "));
            return Err(wrong_count(&signature, arguments.len()));
        }
        if let Some(position) = arguments.iter().position(|argument| !argument.is_scalar()) {
            let fault = Fault::needs("a number or an expression", &arguments[position]);
            return Err(fault.argument(position).attributed_to(name));
        }
        let images =
            symbolic.parameters.iter().cloned().zip(arguments.iter().cloned()).collect_vec();
        match &symbolic.formula {
            Some(formula) => self.algebra.substitute(formula, &images, true),
            None => self.algebra.application(name, arguments.to_vec()),
        }
    }

    /// The derivative of a declared function that `diff` prints as `function{orders`, where `orders` is as in `0,1}`.
    pub(super) fn derivative_named(
        &self,
        function: &str,
        orders: &str,
        arguments: &[Value],
    ) -> Result<Value> {
        let counts: Option<Vec<u32>> =
            orders.trim_end_matches('}').split(',').map(|count| count.parse().ok()).collect();
        match (self.functions.named(function), counts) {
            (Callee::Symbolic(symbolic), Some(counts)) if symbolic.formula.is_none() && counts.len() == symbolic.parameters.len() => {
                let name = if counts.iter().all(|&count| count == 0) { function.to_owned() } else { format!("{function}{{{}}}", counts.iter().join(",")) };
                self.apply_symbolic(&name, &symbolic, arguments)
            }
            _ => Err(Fault::new(format!("{function}{{{orders} is no derivative of a declared function"))
                .help(format!("`function {function}(x,y);` declares one, and {function}{{0,1}}(x,y) has an order for each argument"))),
        }
    }

    #[cold]
    fn undefined(&self, id: FunctionId) -> Fault {
        self.unknown_function(&self.functions.entries[id.0].0)
    }

    /// The error for calling `name`, with the likeliest remedy.
    pub fn unknown_function(&self, name: &str) -> Fault {
        if let Some(reason) = super::absent::reason(name) {
            return Fault::new(format!("{name} is left out on purpose")).help(reason).verbatim();
        }
        let fault = Fault::new(format!("there is no function {name}")).verbatim();
        if let Some(file) = super::loading::library_defining(name) {
            return fault.help(format!("load(\"{file}\") defines it"));
        }
        match (self.likely_function(name), name) {
            (Some(advice), _) => fault.help(advice),
            (None, "f" | "g" | "h") => fault.help(format!("`def {name}(X) {{ ... }}` defines one, and `function {name}(x);` declares a symbolic one")),
            _ if name.len() == 1 => fault.help(format!("a product needs `*`, as in `{name}*(...)`")),
            _ => fault.help("apropos(\"word\") searches the help"),
        }
    }

    /// Advice on the function that `name` may be meant for: its name in another system, the same
    /// name in a module, or a slip of the fingers.
    pub(super) fn likely_function(&self, name: &str) -> Option<String> {
        let names = self.function_names();
        let member = |full: &str| full.rsplit('.').next().unwrap_or_default().to_lowercase();
        let same = names
            .iter()
            .filter(|other| member(other) == member(name))
            .min_by_key(|other| other.len());
        let ask = |nearest: &str| format!("did you mean {nearest}?");
        (same.map(|same| ask(same)).or_else(|| super::foreign::advice(name)))
            .or_else(|| super::hints::nearest(name, names.iter().map(String::as_str)).map(ask))
    }
}

#[cold]
pub(super) fn wrong_count(signature: &str, count: usize) -> Fault {
    let plural = if count == 1 { "" } else { "s" };
    Fault::new(format!("{signature} cannot take {count} argument{plural}")).verbatim()
}

#[cold]
fn too_deep() -> Fault {
    Fault::new(format!(
        "the recursion is too deep: the limit is {MAX_CALL_DEPTH} calls or 1 GiB of stack"
    ))
    .help("check that the recursion reaches its base case")
    .verbatim()
}
