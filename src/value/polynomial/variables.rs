//! Indeterminates and their global order.
//!
//! An indeterminate carries its own rank, so polynomials can be combined without the table.

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::value::{Nature, Polynomial, Result, Value};

const DEFAULT_ORDER: &str = "xyzuvwpqrstabcdefghijklmno";

/// An indeterminate. They are ordered as the global order lists them: the main variable is least.
#[derive(Clone)]
pub struct Var(Rc<VariableEntry>);

struct VariableEntry {
    name: Rc<str>,
    kind: VarKind,
    rank: Cell<usize>,
    nature: Nature,
}

pub enum VarKind {
    Plain,
    /// Made by `uc()`.
    Fresh,
    /// The function of this name at these arguments, such as `sin(x)`; `@pi` has none.
    Application(Vec<Value>),
    /// The algebraic number `#n`. Roots come after all else, newest first, and occur only inside
    /// numbers and in what is handed to the engine.
    Root(usize),
    /// The indeterminate `t#n` that goes with `#n`.
    Companion(usize),
    /// `@i` or the generator of a finite field, which occur only in what is handed to the engine.
    Hidden,
}

impl Var {
    fn new(name: &str, kind: VarKind, rank: usize) -> Self {
        let nature = match &kind {
            VarKind::Application(arguments) => Nature::of(name, arguments),
            VarKind::Root(_) | VarKind::Hidden => Nature::Algebraic,
            _ => Nature::Free,
        };
        Self(Rc::new(VariableEntry { name: name.into(), kind, rank: rank.into(), nature }))
    }

    pub fn nature(&self) -> Nature {
        self.0.nature
    }

    /// For an application, the name of its function.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn kind(&self) -> &VarKind {
        &self.0.kind
    }

    /// The arguments of an application.
    pub fn arguments(&self) -> Option<&[Value]> {
        match self.kind() {
            VarKind::Application(arguments) => Some(arguments),
            _ => None,
        }
    }

    /// `n` for the root `#n`.
    pub fn root_index(&self) -> Option<usize> {
        match self.kind() {
            VarKind::Root(index) => Some(*index),
            _ => None,
        }
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Var {}

impl std::hash::Hash for Var {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl Ord for Var {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.rank.cmp(&other.0.rank)
    }
}

impl PartialOrd for Var {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An algebraic root.
#[derive(Clone)]
pub struct Root {
    /// `#n`
    pub var: Var,
    /// `t#n`
    pub companion: Var,
    /// The defining polynomial, written in companions.
    pub definition: Polynomial,
}

/// All indeterminates of one interpreter.
pub struct Variables {
    order: Vec<Var>,
    by_name: FxHashMap<Rc<str>, Var>,
    /// Applications by their abbreviated printed form, which may be the same for several.
    applications: FxHashMap<String, Vec<Var>>,
    roots: Vec<Root>,
    fresh_count: usize,
    pub imaginary_unit: Var,
    pub field_generator: Var,
}

impl Default for Variables {
    fn default() -> Self {
        let mut variables = Self {
            order: Vec::new(),
            by_name: FxHashMap::default(),
            applications: FxHashMap::default(),
            roots: Vec::new(),
            fresh_count: 0,
            imaginary_unit: Var::new("@i", VarKind::Hidden, usize::MAX / 2),
            field_generator: Var::new("@s", VarKind::Hidden, usize::MAX / 2 + 1),
        };
        for letter in DEFAULT_ORDER.split_inclusive(|_| true) {
            variables.named(letter);
        }
        variables
    }
}

impl Variables {
    fn append(&mut self, name: &str, kind: VarKind) -> Var {
        let var = Var::new(name, kind, self.order.len());
        if var.arguments().is_none() {
            self.by_name.insert(var.0.name.clone(), var.clone());
        }
        self.order.push(var.clone());
        var
    }

    /// The indeterminate of this name; a new one joins the end of the order.
    pub fn named(&mut self, name: &str) -> Var {
        self.by_name.get(name).cloned().unwrap_or_else(|| self.append(name, VarKind::Plain))
    }

    pub fn existing(&self, name: &str) -> Option<&Var> {
        self.by_name.get(name).filter(|var| matches!(var.kind(), VarKind::Plain | VarKind::Fresh))
    }

    /// A new indeterminate `_0`, `_1`, ...
    pub fn fresh(&mut self) -> Var {
        loop {
            let name = format!("_{}", self.fresh_count);
            self.fresh_count += 1;
            if !self.by_name.contains_key(name.as_str()) {
                return self.append(&name, VarKind::Fresh);
            }
        }
    }

    /// The indeterminate that stands for `function` at `arguments`.
    pub fn application(&mut self, function: &str, arguments: Vec<Value>) -> Result<Var> {
        let list = Value::list(arguments.clone());
        let key = format!("{function}{}", list.abbreviated());
        for known in self.applications.get(&key).into_iter().flatten() {
            if Value::list(known.arguments().unwrap_or_default().to_vec()).compare(&list)?.is_eq() {
                return Ok(known.clone());
            }
        }
        let var = self.append(function, VarKind::Application(arguments));
        self.applications.entry(key).or_default().push(var.clone());
        Ok(var)
    }

    pub fn order(&self) -> &[Var] {
        &self.order
    }

    /// Moves `front`, which has no repetitions, to the front of the order.
    pub fn move_to_front(&mut self, front: &[Var]) {
        self.order.iter().for_each(|var| var.0.rank.set(front.len() + var.0.rank.get()));
        front.iter().enumerate().for_each(|(rank, var)| var.0.rank.set(rank));
        self.order.sort();
        self.renumber();
    }

    fn renumber(&mut self) {
        self.order.iter().enumerate().for_each(|(rank, var)| var.0.rank.set(rank));
    }

    /// The roots so far, oldest first.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The root of `f`, in which `variable` stands for it and all other indeterminates are companions. It is
    /// made unless there is one with that defining polynomial.
    pub fn root_of(&mut self, f: &Polynomial, variable: &Var) -> Root {
        let defining =
            |companion: &Var| f.rename(|var| if var == variable { companion } else { var }.clone());
        let is_same = |root: &&Root| {
            (root.companion == *variable || f.position(&root.companion).is_none())
                && defining(&root.companion).compare(&root.definition).is_eq()
        };
        if let Some(root) = self.roots.iter().find(is_same) {
            return root.clone();
        }
        let index = self.roots.len();
        let place = self.roots.last().map_or(self.order.len(), |last| last.companion.0.rank.get());
        let companion = Var::new(&format!("t#{index}"), VarKind::Companion(index), place);
        self.order.insert(place, companion.clone());
        self.renumber();
        self.by_name.insert(companion.0.name.clone(), companion.clone());
        let var = Var::new(&format!("#{index}"), VarKind::Root(index), usize::MAX - index);
        self.roots.push(Root { var, definition: defining(&companion), companion });
        self.roots[index].clone()
    }
}
