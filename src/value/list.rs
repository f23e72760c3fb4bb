//! Lists: shared cons cells, so that `cons` and `cdr` take constant time.
//!
//! Invariant: following tails always ends. The operations that change a tail refuse to make a loop.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::value::{Fault, Provenance, Result, Value};

#[derive(Clone, Default)]
pub struct List(Option<Rc<ListNode>>);

struct ListNode {
    head: RefCell<Value>,
    tail: RefCell<List>,
    provenance: Option<Rc<Provenance>>,
}

impl List {
    pub const EMPTY: Self = Self(None);

    pub fn cons(head: Value, tail: List) -> Self {
        Self(Some(Rc::new(ListNode { head: head.into(), tail: tail.into(), provenance: None })))
    }

    /// `items` in front of `self`.
    pub fn prepend(self, items: Vec<Value>) -> Self {
        items.into_iter().rfold(self, |tail, head| Self::cons(head, tail))
    }

    /// The same items, as a list that knows what it is. The empty list cannot.
    pub fn known_as(self, provenance: Rc<Provenance>) -> Self {
        let node = |head: Value| ListNode {
            head: head.into(),
            tail: self.tail().into(),
            provenance: Some(provenance),
        };
        Self(self.head().map(node).map(Rc::new))
    }

    pub fn provenance(&self) -> Option<Rc<Provenance>> {
        self.0.as_ref()?.provenance.clone()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn head(&self) -> Option<Value> {
        self.0.as_ref().map(|node| node.head.borrow().clone())
    }

    /// All but the first item; the empty list has itself as its tail.
    pub fn tail(&self) -> List {
        self.0.as_ref().map_or(Self::EMPTY, |node| node.tail.borrow().clone())
    }

    fn nodes(&self) -> impl Iterator<Item = Rc<ListNode>> + use<> {
        std::iter::successors(self.0.clone(), |node| node.tail.borrow().0.clone())
    }

    pub fn iter(&self) -> impl Iterator<Item = Value> + use<> {
        self.nodes().map(|node| node.head.borrow().clone())
    }

    pub fn len(&self) -> usize {
        self.nodes().count()
    }

    pub fn get(&self, index: usize) -> Option<Value> {
        List(self.nodes().nth(index)).head()
    }

    /// Compares lengths in the time that the shorter list takes.
    pub fn compare_length(&self, other: &List) -> std::cmp::Ordering {
        self.nodes().map(drop).cmp(other.nodes().map(drop))
    }

    /// The list of the last item alone, sharing its cell.
    pub fn last_cell(&self) -> List {
        List(self.nodes().last())
    }

    pub fn set_head(&self, head: Value) -> Result<()> {
        self.first_node()?.head.replace(head);
        Ok(())
    }

    pub fn set_tail(&self, tail: List) -> Result<()> {
        let node = self.first_node()?;
        if tail.nodes().any(|other| Rc::ptr_eq(&other, node)) {
            return Err(Fault::new("this would make the list circular"));
        }
        node.tail.replace(tail);
        Ok(())
    }

    fn first_node(&self) -> Result<&Rc<ListNode>> {
        self.0.as_ref().ok_or_else(|| Fault::needs("a list with an item", &Self::EMPTY.into()))
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Self::EMPTY.prepend(items.into_iter().collect())
    }
}

impl Drop for ListNode {
    fn drop(&mut self) {
        release(self.head.take());
        let mut next = self.tail.take().0;
        while let Some(node) = next.and_then(Rc::into_inner) {
            next = node.tail.take().0;
        }
    }
}

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Drops an item of a container in bounded stack space, however deeply containers nest.
pub(super) fn release(item: Value) {
    use Value::{Formula, List, Matrix, Struct, Vector};
    if !matches!(item, List(_) | Vector(_) | Matrix(_) | Struct(_) | Formula(_)) {
        return;
    }
    let depth = DEPTH.get();
    if depth > 100 {
        return POSTPONED.with_borrow_mut(|postponed| postponed.push(item));
    }
    DEPTH.set(depth + 1);
    drop(item);
    while depth == 0
        && let Some(item) = POSTPONED.with_borrow_mut(Vec::pop)
    {
        drop(item);
    }
    DEPTH.set(depth);
}
