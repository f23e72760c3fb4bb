//! Variables, elements and members: reading them, and assigning to them.

use std::rc::Rc;

use super::statement::not_a_variable;
use super::{Code, Compiler, LONG_CHAIN, Slot};
use crate::interpreter::{Interpreter, Stored, Trail};
use crate::syntax::Span;
use crate::syntax::tree::{Arithmetic, Binary, Expr, ExprKind};
use crate::value::{Algebra, Fault, MAX_STRING, Result, StructInstance, Value};

/// What can be assigned to.
pub(super) enum Place {
    Variable(Slot),
    Element(Subscript),
}

/// `container[key]`, or `container->key`.
pub(super) struct Subscript {
    container: Code,
    key: SubscriptKey,
    /// The name of the container, if it is a variable.
    name: Option<String>,
    /// The variable that holds the outermost container.
    owner: Option<Slot>,
    span: Span,
}

enum SubscriptKey {
    Index(Code),
    Member(String),
}

/// The left side of `=`.
enum Pattern {
    Place(Place),
    List(Vec<Pattern>, Span),
}

impl Compiler<'_> {
    pub(super) fn place(&mut self, target: Expr) -> Result<Place> {
        let span = target.span;
        let name = match &target.kind {
            ExprKind::Index(container, _) if matches!(container.kind, ExprKind::Variable(_)) => {
                Some(self.text(container.span).to_owned())
            }
            _ => None,
        };
        let containers = std::iter::successors(Some(&target), |part| match &part.kind {
            ExprKind::Index(container, _) | ExprKind::Member(container, _) => Some(container),
            _ => None,
        });
        let owner = containers.last().and_then(|part| {
            if let ExprKind::Variable(name) = &part.kind { Some(self.slot(name)) } else { None }
        });
        let (container, key) = match target.kind {
            ExprKind::Variable(name) => {
                return Ok(Place::Variable(self.slot(&name)));
            }
            ExprKind::Chain(inner, rest) if rest.is_empty() => return self.place(*inner),
            ExprKind::Index(container, index) => {
                (self.expression(*container)?, SubscriptKey::Index(self.expression(*index)?))
            }
            ExprKind::Member(container, name) => {
                (self.expression(*container)?, SubscriptKey::Member(name.text))
            }
            _ => return Err(no_place(&target)),
        };
        Ok(Place::Element(Subscript { container, key, name, owner, span }))
    }

    pub(super) fn element(&mut self, expression: Expr) -> Result<Code> {
        Ok(match self.place(expression)? {
            Place::Variable(slot) => Code::Variable(slot, None),
            Place::Element(element) => Code::new(move |i| {
                let (container, index) = element.locate(i)?;
                element.read(&container, index)
            }),
        })
    }

    pub(super) fn assignment(&mut self, target: Expr, value: Expr) -> Result<Code> {
        if let (ExprKind::Variable(name), ExprKind::Chain(first, links)) =
            (&target.kind, &value.kind)
            && matches!(&first.kind, ExprKind::Variable(same) if same == name)
            && (1..LONG_CHAIN).contains(&links.len())
            && links.iter().all(|link| link.0 == Binary::Arithmetic(Arithmetic::Add))
        {
            let (slot, span) = (self.slot(name), value.span);
            let ExprKind::Chain(_, links) = value.kind else {
                unreachable!("it was matched above")
            };
            let operands = self.expressions(links.into_iter().map(|link| link.1).collect())?;
            return Ok(accumulate(slot, operands, span));
        }
        let pattern = self.pattern(target)?;
        let own =
            if let Pattern::Place(Place::Variable(slot)) = pattern { Some(slot) } else { None };
        let outer = std::mem::replace(&mut self.target, own);
        let value = self.expression(value)?;
        self.target = outer;
        Ok(match pattern {
            Pattern::Place(Place::Variable(slot)) => Code::new(move |i| {
                if let (Some(word), Stored::Sound(Value::Int(stored))) = (value.word(i), slot.of(i))
                {
                    *stored = word;
                    return Ok(Value::Int(word));
                }
                let (value, trail) = value.traced(i)?;
                Ok(store(slot, value, trail, i))
            }),
            pattern => Code::new(move |i| {
                let (value, trail) = value.traced(i)?;
                pattern.store(i, value.clone(), &trail).map(|()| value)
            }),
        })
    }

    fn pattern(&mut self, target: Expr) -> Result<Pattern> {
        match target.kind {
            ExprKind::List { items, tail: None } => {
                let patterns = items.into_iter().map(|item| self.pattern(item));
                Ok(Pattern::List(patterns.collect::<Result<_>>()?, target.span))
            }
            _ => self.place(target).map(Pattern::Place),
        }
    }
}

/// The error for assigning to what is no variable, element or member.
pub(super) fn no_place(target: &Expr) -> Fault {
    let help = match &target.kind {
        ExprKind::Name(name) => return not_a_variable(name).at(target.span),
        ExprKind::Call(_) => "define a function with `def f(X) { return ...; }`",
        _ => "`==` compares; an equation is written `a @== b`",
    };
    Fault::new("this cannot be assigned to").help(help).at(target.span)
}

/// Assigns to a variable, and gives the value of the assignment.
#[inline]
fn store(slot: Slot, value: Value, trail: Trail, i: &mut Interpreter) -> Value {
    i.note(trail.clone());
    *slot.of(i) = Stored::new(value.clone(), trail);
    value
}

/// Assigns to a variable what `update` makes of its value, which is 0 if it has not been set.
#[inline]
fn updated(
    slot: Slot,
    i: &mut Interpreter,
    update: impl FnOnce(Value, &mut Interpreter) -> Result<Value>,
) -> Result<Value> {
    let (new, trail) = i.traced(|i| {
        let old = slot.of(i).clone();
        update(i.fetched(old), i)
    })?;
    Ok(store(slot, new, trail, i))
}

impl Pattern {
    fn store(&self, i: &mut Interpreter, value: Value, trail: &Trail) -> Result<()> {
        let trail = trail.clone().filter(|slip| slip.shows_in(&value));
        match self {
            Self::Place(Place::Variable(slot)) => *slot.of(i) = Stored::new(value, trail),
            Self::Place(Place::Element(element)) => {
                let (container, index) = element.locate(i)?;
                element.write(&container, index, value)?;
                element.taint(trail, i);
            }
            Self::List(patterns, span) => {
                let Some(items) = value.items().filter(|items| items.len() == patterns.len())
                else {
                    return Err(Fault::needs(
                        &format!("a list of {} items", patterns.len()),
                        &value,
                    )
                    .at(*span));
                };
                patterns
                    .iter()
                    .zip(items)
                    .try_for_each(|(pattern, item)| pattern.store(i, item, &trail))?;
            }
        }
        Ok(())
    }
}

impl Place {
    /// `place = place operator operand`, with the place evaluated once.
    pub fn update(
        self,
        operator: Arithmetic,
        operand: Code,
        gives_old_value: bool,
        span: Span,
    ) -> Code {
        match self {
            Self::Variable(slot) => Code::new(move |i| {
                if let (Some(b), Stored::Sound(Value::Int(stored))) = (operand.word(i), slot.of(i))
                    && let Some(new) = Algebra::on_words(operator, *stored, b)
                {
                    let old = std::mem::replace(stored, new);
                    return Ok(Value::Int(if gives_old_value { old } else { new }));
                }
                // The variable is read first, as in `A = A + B`.
                let old = gives_old_value.then(|| slot.of(i).parts().0);
                let new = updated(slot, i, |old, i| {
                    let operand = operand.run(i)?;
                    match tail_for(&old, operator, &operand) {
                        Some(tail) => Ok(append(slot.of(i), old, tail)),
                        None => i
                            .algebra
                            .apply(operator, &old, &operand)
                            .map_err(|fault| fault.at(span)),
                    }
                })?;
                Ok(old.unwrap_or(new))
            }),
            Self::Element(element) => Code::new(move |i| {
                let (container, index) = element.locate(i)?;
                let (old, (operand, trail)) =
                    (element.read(&container, index)?, operand.traced(i)?);
                element.taint(trail.filter(|slip| !slip.is_test()), i);
                if let Some(tail) = tail_for(&old, operator, &operand) {
                    element.write(&container, index, Value::ZERO)?;
                    let new = append(&mut Stored::Unset, old, tail);
                    return element.write(&container, index, new.clone()).map(|()| new);
                }
                let new =
                    i.algebra.apply(operator, &old, &operand).map_err(|fault| fault.at(span))?;
                element.write(&container, index, new.clone())?;
                Ok(if gives_old_value { old } else { new })
            }),
        }
    }
}

/// `A = A + B + ...`, which lengthens a string in place.
fn accumulate(slot: Slot, mut operands: Vec<Code>, span: Span) -> Code {
    if operands.len() == 1 {
        return Place::Variable(slot).update(Arithmetic::Add, operands.remove(0), false, span);
    }
    Code::new(move |i| {
        updated(slot, i, |mut sum, i| {
            // The sum so far is `sum` followed by `tail`.
            let mut tail = Vec::new();
            for operand in &operands {
                let operand = operand.run(i)?;
                match tail_for(&sum, Arithmetic::Add, &operand).filter(|_| tail.len() < 1 << 20) {
                    Some(more) => tail.extend(more),
                    None => {
                        let so_far = append(&mut Stored::Unset, sum, &std::mem::take(&mut tail));
                        sum = i.algebra.add(&so_far, &operand).map_err(|fault| fault.at(span))?;
                    }
                }
            }
            Ok(append(slot.of(i), sum, &tail))
        })
    })
}

/// The bytes of `operand`, if `old operator operand` joins two strings within their limit.
fn tail_for<'a>(old: &Value, operator: Arithmetic, operand: &'a Value) -> Option<&'a [u8]> {
    match (old, operator, operand) {
        (Value::String(a), Arithmetic::Add, Value::String(b)) => {
            (a.len() + b.len() <= MAX_STRING).then_some(b)
        }
        _ => None,
    }
}

/// `value` with `tail` after it if it is a string. That is not copied if only `place`, which is about to be
/// assigned to, shared it.
#[inline]
fn append(place: &mut Stored, mut value: Value, tail: &[u8]) -> Value {
    if let (Value::String(text), [_, ..]) = (&mut value, tail) {
        *place = Stored::Unset;
        Rc::make_mut(text).extend(tail);
    }
    value
}

impl Subscript {
    /// Lays the slip behind an item that has been assigned on the variable that holds its container.
    fn taint(&self, trail: Trail, i: &mut Interpreter) {
        if let (Some(slot), Some(_)) = (self.owner, &trail) {
            *slot.of(i) = Stored::new(slot.of(i).parts().0, trail);
        }
    }

    /// The container, and the position in it. A struct is replaced by the vector of its members.
    #[inline]
    fn locate(&self, i: &mut Interpreter) -> Result<(Value, i64)> {
        let fault = match (self.container.run(i)?, &self.key) {
            (Value::Int(0), SubscriptKey::Index(_)) if self.name.is_some() => {
                self.not_a_container(i)
            }
            (container, SubscriptKey::Index(index)) => match index
                .word(i)
                .map_or_else(|| index.traced(i).map(|index| index.0), |word| Ok(Value::Int(word)))?
            {
                Value::Int(index) => return Ok((container, index)),
                other => Fault::needs("a small integer", &other).attributed_to("an index"),
            },
            (Value::Struct(record), SubscriptKey::Member(name)) => match record.position(name) {
                Ok(index) => return Ok((record.members.clone().into(), index as i64)),
                Err(fault) => fault,
            },
            (other, _) => Fault::needs("a struct", &other).attributed_to("`->`"),
        };
        Err(fault.at(self.span))
    }

    #[inline]
    fn read(&self, container: &Value, index: i64) -> Result<Value> {
        let item = usize::try_from(index).ok().and_then(|index| match container {
            Value::Vector(vector) => vector.get(index),
            Value::List(list) => list.get(index),
            Value::Matrix(matrix) => matrix.rows().get(index).cloned().map(Value::Vector),
            Value::Bytes(bytes) => bytes.borrow().get(index).map(|&byte| Value::Int(byte.into())),
            _ => None,
        });
        item.ok_or_else(|| self.no_such_item(container, index))
    }

    fn write(&self, container: &Value, index: i64, value: Value) -> Result<()> {
        let at = usize::try_from(index).unwrap_or(usize::MAX);
        let stored = match (container, &value) {
            (Value::Vector(vector), _) => vector.set(at, value),
            (Value::Bytes(bytes), &Value::Int(byte @ 0..256)) => {
                bytes.borrow_mut().get_mut(at).map(|old| *old = byte as u8)
            }
            (Value::Bytes(_), _) => return Err(Fault::needs("a byte", &value).at(self.span)),
            (Value::List(_), _) => {
                let fault = Fault::new("the items of a list cannot be assigned to");
                return Err(fault.help("ltov(L) makes a vector, whose items can").at(self.span));
            }
            (Value::Matrix(_), _) => {
                let fault = Fault::new("a row of a matrix cannot be assigned to");
                return Err(fault.help("assign to its entries, as in M[I][J] = X").at(self.span));
            }
            _ => None,
        };
        stored.ok_or_else(|| self.no_such_item(container, index))
    }

    /// The error for an index after a variable that is 0, which may be a call as Mathematica has it.
    #[cold]
    fn not_a_container(&self, i: &Interpreter) -> Fault {
        let fault = Fault::needs("a list, vector or matrix", &Value::ZERO).attributed_to("`[...]`");
        let name = self.name.as_deref().unwrap_or_default();
        match i.likely_function(name).filter(|_| name.len() > 2) {
            Some(advice) => fault.help(format!(
                "a call has round brackets and starts with a lower-case letter; {advice}"
            )),
            None => fault.help(format!(
                "a variable is 0 until it is set; {name} = newvect(n) makes a vector"
            )),
        }
    }

    #[cold]
    fn no_such_item(&self, container: &Value, index: i64) -> Fault {
        let length = match container {
            Value::Vector(vector) => vector.len(),
            Value::List(list) => list.len(),
            Value::Matrix(matrix) => matrix.rows().len(),
            Value::Bytes(bytes) => bytes.borrow().len(),
            other => {
                return Fault::needs("a list, vector or matrix", other)
                    .attributed_to("`[...]`")
                    .at(self.span);
            }
        };
        let fault =
            Fault::new(format!("the index {index} is out of range for {}", container.describe()));
        match length.checked_sub(1) {
            Some(last) => fault.help(format!("indices run from 0 to {last}")),
            None => fault,
        }
        .at(self.span)
    }
}

impl StructInstance {
    /// The position of the member `name`.
    pub fn position(&self, name: &str) -> Result<usize> {
        self.kind.members.iter().position(|member| member == name).ok_or_else(|| {
            Fault::new(format!("the struct {} has no member {name}", self.kind.name))
                .help(format!("its members are {}", self.kind.members.join(", ")))
        })
    }
}
