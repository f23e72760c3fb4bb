//! Builtin functions. Each is declared once, with `builtin!`; its argument checks,
//! help, completion and reference entry all come from that declaration.

use std::ops::{Deref, DerefMut};

use super::arguments::{Argument, Arity, Role};
use super::{Interpreter, Options};
use crate::value::{Fault, Result, Value};

/// The builtins of one file.
pub struct Topic {
    /// The chapter of the manual, which all files of a folder share.
    pub chapter: &'static str,
    /// Several files may share a title; help and the reference join them.
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

/// The name and the meaning of some options. One without a meaning is accepted, and is not shown.
pub type OptionGroup = &'static [(&'static str, &'static str)];

/// What else is known of a builtin than its parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    /// Given polynomials, it computes and does nothing else. So a checkpoint may keep its result.
    Long,
    /// As `Long`, for arguments of some size: it is often called in loops.
    LongIfLarge,
    /// The builtin's options are meant for the function that it calls.
    Forwarding,
    /// It reads or changes something outside the session, such as a file.
    External,
    /// It draws from the sequence of `random`.
    Random,
}

pub struct Builtin {
    /// The Rust identifier, which may start with `r#`.
    pub identifier: &'static str,
    pub aliases: &'static [&'static str],
    /// The lines of the doc comment.
    pub doc: &'static [&'static str],
    pub parameters: &'static [Parameter],
    pub options: &'static [OptionGroup],
    /// The attributes of the builtin's file, and its own.
    pub attributes: [&'static [Attribute]; 2],
    /// Code, and what it prints.
    pub examples: &'static [(&'static str, &'static str)],
    pub see_also: &'static [&'static str],
    pub run: Native,
    /// Takes every call first, to bring other forms to the one that the parameters describe.
    pub forms: Option<Native>,
}

pub type Native = fn(&mut Call) -> Result<Value>;
pub type Supervisor = fn(&mut Call) -> Result<Option<Value>>;

pub struct Parameter {
    pub name: &'static str,
    pub arity: Arity,
    pub role: Role,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.identifier.trim_start_matches("r#")
    }

    /// The name and the aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name()).chain(self.aliases.iter().copied())
    }

    /// The position of the first parameter that has this role.
    pub fn place_of(&self, role: Role) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.role == role)
    }

    pub fn takes(&self, role: Role) -> bool {
        self.place_of(role).is_some()
    }

    pub fn is(&self, wanted: Attribute) -> bool {
        self.attributes.iter().any(|attributes| attributes.contains(&wanted))
    }

    fn all_options(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.options
            .iter()
            .copied()
            .flatten()
            .map(|&(name, meaning)| (name.trim_start_matches("r#"), meaning))
    }

    pub fn described_options(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.all_options().filter(|option| !option.1.is_empty())
    }

    pub fn has_option(&self, name: &str) -> bool {
        self.all_options().any(|option| option.0 == name)
    }

    pub fn accepts(&self, count: usize) -> bool {
        let with = |arity| self.parameters.iter().filter(move |p| p.arity == arity).count();
        count >= with(Arity::Required) && (count <= self.parameters.len() || with(Arity::Rest) > 0)
    }

    /// The name with the parameters, as in `coef(f, n[, v])`.
    pub fn signature(&self) -> String {
        let mut text = format!("{}(", self.name());
        for (index, parameter) in self.parameters.iter().enumerate() {
            let comma = if index == 0 { "" } else { ", " };
            let name = parameter.name.trim_start_matches("r#").trim_start_matches('_');
            text += &match parameter.arity {
                Arity::Required => format!("{comma}{name}"),
                Arity::Optional => format!("[{comma}{name}]"),
                Arity::Rest => format!("{comma}{name}..."),
            };
        }
        text + ")"
    }
}

/// One running call of a builtin. It stands in for the interpreter too.
pub struct Call<'a> {
    pub interpreter: &'a mut Interpreter,
    pub arguments: &'a [Value],
    pub options: &'a Options,
    pub builtin: &'static Builtin,
    /// Whether the call is written in the script, and not made by `map` or its like.
    pub(super) is_direct: bool,
}

impl Deref for Call<'_> {
    type Target = Interpreter;

    fn deref(&self) -> &Interpreter {
        self.interpreter
    }
}

impl DerefMut for Call<'_> {
    fn deref_mut(&mut self) -> &mut Interpreter {
        self.interpreter
    }
}

impl Call<'_> {
    #[inline]
    pub(super) fn run(mut self) -> Result<Value> {
        self.has_looked_outside |= self.builtin.is(Attribute::External);
        if let Some(supervisor) = self.supervisor
            && let Some(result) = supervisor(&mut self)?
        {
            return Ok(result);
        }
        self.unsupervised()
    }

    #[inline]
    pub fn unsupervised(&mut self) -> Result<Value> {
        match self.builtin.forms {
            Some(forms) => forms(self),
            None => self.plainly(self.arguments, self.options),
        }
    }

    /// Runs the builtin on these arguments, which are in its plain form.
    #[inline]
    pub fn plainly(&mut self, arguments: &[Value], options: &Options) -> Result<Value> {
        let (mut call, builtin) =
            (Call { interpreter: self.interpreter, arguments, options, ..*self }, self.builtin);
        if !builtin.accepts(arguments.len()) {
            return Err(super::functions::wrong_count(&builtin.signature(), arguments.len()));
        }
        if !options.is_empty() && !builtin.is(Attribute::Forwarding) && !call.follows_original() {
            call.check_options()?;
        }
        (builtin.run)(&mut call)
    }

    #[inline]
    fn converted<T: Argument>(&self, value: &Value, position: usize) -> Result<T> {
        T::from_value(
            &if T::ROLE == Role::Other { value.clone() } else { self.exact(value)? },
            position,
        )
    }

    /// The argument at `position`, converted; an error points at it.
    #[inline]
    pub fn argument<T: Argument>(&self, position: usize) -> Result<T> {
        match self.arguments.get(position) {
            Some(value) if T::ROLE != Role::Other => {
                self.converted(value, position).map_err(|fault| fault.argument(position))
            }
            _ => T::from_arguments(self.arguments, position),
        }
    }

    /// The option `name`, converted, if the builtin has it and it was given.
    pub fn option<T: Argument>(&self, name: &str) -> Result<Option<T>> {
        let blame = |fault: Fault| {
            fault.attributed_to(&format!("the option {name} of {}", self.builtin.name()))
        };
        let given = self.options.get(name).filter(|_| self.builtin.has_option(name));
        given.map(|value| self.converted(value, usize::MAX).map_err(blame)).transpose()
    }

    /// What may be given as an `argument` or as the option `name`, but not as both.
    pub fn either<T: Argument>(&self, argument: Option<T>, name: &str) -> Result<Option<T>> {
        match (argument, self.option(name)?) {
            (Some(_), Some(_)) => {
                Err(Fault::needs_but(&format!("an argument or the option {name}"), "got both"))
            }
            (argument, option) => Ok(argument.or(option)),
        }
    }

    /// Whether the option `name` is switched on.
    pub fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.option(name)? == Some(true))
    }
}

/// Declares the builtins of a file as its `TOPIC`.
///
/// ```text
/// builtin! {
///     topic "Polynomials", Long;                    with any attributes that all of them have
///
///     /// The coefficient of `v^n` in `f`. (The first sentence is the summary.)
///     #[example("coef(x^2+3*x, 1);" => "3")]    one or more; a test runs them
///     #[option(name = "what it does")]          any number
///     #[options(MODULUS, PROOF)]                optional: groups that builtins share
///     #[is(LongIfLarge)]                        optional: its attributes
///     #[see_also(deg, var)]                     optional
///     #[alias(coefficient)]                     optional
///     fn coef(call, f: Rc<Polynomial>, n: u32, v: Option<Var>) -> Result<Value> { ... }
/// }
/// ```
///
/// The first parameter binds the [`Call`] (or is `_`). The others have types that implement
/// [`Argument`], and the result is anything that converts into a [`Value`].
macro_rules! builtin {
    (
        topic $title:literal $(, $common:ident)*;
        $(forms $forms:path;)?
        $(
            $(#[doc = $doc:literal])+
            $(#[example($code:literal => $printed:literal)])+
            $(#[option($option:ident = $meaning:literal)])*
            $(#[options($($group:path),+)])?
            $(#[is($($own:ident),+)])?
            $(#[see_also($($related:ident),+)])?
            $(#[alias($($alias:ident),+)])?
            fn $name:ident($call:tt $(, $parameter:ident: $type:ty)* $(,)?) -> $result:ty $body:block
        )*
    ) => {
        const FORMS: Option<$crate::interpreter::Native> = {
            let _forms: Option<$crate::interpreter::Native> = None;
            $(let _forms: Option<$crate::interpreter::Native> = Some($forms);)?
            _forms
        };
        const ATTRIBUTES: &[$crate::interpreter::Attribute] = &[$($crate::interpreter::Attribute::$common),*];

        pub const TOPIC: $crate::interpreter::Topic = $crate::interpreter::Topic {
            chapter: super::CHAPTER,
            title: $title,
            builtins: &[$($crate::interpreter::Builtin {
                identifier: stringify!($name),
                aliases: &[$($(stringify!($alias)),+)?],
                doc: &[$($doc),+],
                parameters: &[$($crate::interpreter::Parameter {
                    name: stringify!($parameter),
                    arity: <$type as $crate::interpreter::Argument>::ARITY,
                    role: <$type as $crate::interpreter::Argument>::ROLE,
                }),*],
                options: &[&[$((stringify!($option), $meaning)),*] $($(, $group)+)?],
                attributes: [ATTRIBUTES, &[$($($crate::interpreter::Attribute::$own),+)?]],
                examples: &[$(($code, $printed)),+],
                see_also: &[$($(stringify!($related)),+)?],
                forms: FORMS,
                run: |call| {
                    fn body($call: &mut $crate::interpreter::Call, ($($parameter,)*): ($($type,)*)) -> $result $body
                    let mut _positions = 0..;
                    let arguments = ($(call.argument::<$type>(_positions.next().unwrap_or(0))?,)*);
                    body(call, arguments).map($crate::value::Value::from)
                },
            }),*],
        };
    };
}
pub(crate) use builtin;
