//! Vectors, matrices and structs: mutable, and shared by reference.

use std::cell::RefCell;
use std::rc::Rc;

use crate::value::Value;
use crate::value::list::release;

/// The most entries that a vector or matrix may be created with.
pub const MAX_ITEMS: usize = 1 << 28;

#[derive(Clone)]
pub struct Vector(Rc<Items>);

struct Items(RefCell<Box<[Value]>>);

impl Drop for Items {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(release);
    }
}

impl Vector {
    pub fn len(&self) -> usize {
        self.0.0.borrow().len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.0.0.borrow().get(index).cloned()
    }

    /// Stores `value`; `None` if `index` is out of range.
    #[inline]
    pub fn set(&self, index: usize, value: Value) -> Option<()> {
        *self.0.0.borrow_mut().get_mut(index)? = value;
        Some(())
    }

    pub fn to_vec(&self) -> Vec<Value> {
        self.0.0.borrow().to_vec()
    }

    /// Replaces all items by as many others.
    pub fn fill(&self, items: Vec<Value>) {
        debug_assert_eq!(items.len(), self.len());
        self.0.0.replace(items.into());
    }

    /// Equal for two references to the same vector.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl FromIterator<Value> for Vector {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Self(Rc::new(Items(RefCell::new(items.into_iter().collect()))))
    }
}

/// A matrix, whose rows are vectors that scripts may hold on to.
pub struct Matrix {
    rows: Vec<Vector>,
    column_count: usize,
}

impl Matrix {
    /// Each of `rows` has `column_count` entries.
    pub fn new(rows: Vec<Vector>, column_count: usize) -> Self {
        debug_assert!(rows.iter().all(|row| row.len() == column_count));
        Self { rows, column_count }
    }

    /// The matrix of these rows, which are equally long.
    pub fn from_rows(rows: Vec<Vec<Value>>) -> Self {
        let column_count = rows.first().map_or(0, Vec::len);
        Self::new(rows.into_iter().map(Vector::from_iter).collect(), column_count)
    }

    pub fn rows(&self) -> &[Vector] {
        &self.rows
    }

    pub fn to_rows(&self) -> Vec<Vec<Value>> {
        self.rows.iter().map(Vector::to_vec).collect()
    }

    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// Rows and columns.
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.column_count)
    }

    pub fn column(&self, index: usize) -> Vec<Value> {
        self.rows.iter().filter_map(|row| row.get(index)).collect()
    }
}

/// What `struct name {members};` declares.
pub struct StructType {
    /// The number of the declaration, from 0.
    pub index: usize,
    pub name: String,
    pub members: Vec<String>,
}

/// An instance of a struct.
pub struct StructInstance {
    pub kind: Rc<StructType>,
    pub members: Vector,
}
