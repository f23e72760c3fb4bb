//! Everything that a script can set, and that bears on its later results.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Fault, Galois, OrderSpec, Result, Style, Value};
use crate::arith::Integer;
use crate::poly::MonomialOrder;

/// The settings of a session. Another interpreter gets the plain ones by `serde`, and the rest by
/// [`Settings::held_values`].
#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    pub style: Style,
    /// The precision of new bigfloats, in bits.
    pub precision: usize,
    /// Whether floating-point literals are bigfloats.
    pub bigfloat: bool,
    /// Whether elementary functions of numbers are evaluated at once.
    pub evaluates_functions: bool,
    /// Whether a fraction with a monomial below counts as a polynomial.
    pub allows_laurent: bool,
    /// Whether all code is treated as Risa/Asir treats it.
    pub asir_compatible: bool,
    /// Whether libraries are asked to print no greeting.
    pub quiet: bool,
    /// Whether each top-level statement is timed.
    pub cputime: bool,
    pub warns: bool,
    /// The folders that `load` searches first.
    pub load_path: Vec<PathBuf>,
    /// The prime of `setmod`.
    pub modulus: Integer,
    pub(super) orders: OrderSettings,
    /// The current order for the number of variables that was last asked for.
    #[serde(skip)]
    resolved: RefCell<Option<Rc<MonomialOrder>>>,
    /// The field of `setmod_ff`.
    #[serde(skip)]
    pub finite_field: Option<Rc<Galois>>,
    /// The settings that are script values, each under the name of the function or switch that sets it.
    #[serde(skip)]
    held: BTreeMap<String, Value>,
}

/// What decides the order of distributed polynomials.
#[derive(Clone, Serialize, Deserialize)]
pub struct OrderSettings {
    /// The order of `dp_ord`.
    pub current: OrderSpec,
    /// Whether a matrix that is no monomial order may still sort terms, as packages have it do.
    pub sorts_by_any_matrix: bool,
    /// The number of `dp_nelim`.
    pub eliminated: usize,
    /// The weights of `dp_set_weight`; empty if none are set.
    pub weights: Vec<u64>,
    /// The weights of `dp_weyl_set_weight`.
    pub weyl_weights: Vec<i64>,
    /// The order of each level of the last `dpm_schreyer_frame`, from that of its basis on.
    pub levels: Vec<OrderSpec>,
}

impl Default for Settings {
    /// The default path holds the folders of `ASIRLOADPATH`.
    fn default() -> Self {
        let load_path = std::env::var_os("ASIRLOADPATH").unwrap_or_default();
        Self {
            style: Style::default(),
            precision: 53,
            bigfloat: false,
            evaluates_functions: false,
            allows_laurent: false,
            asir_compatible: false,
            quiet: false,
            cputime: false,
            warns: true,
            load_path: std::env::split_paths(&load_path)
                .filter(|folder| *folder != PathBuf::new())
                .collect(),
            modulus: Integer::ZERO,
            orders: OrderSettings {
                current: OrderSpec::GREVLEX,
                sorts_by_any_matrix: false,
                eliminated: 0,
                weights: Vec::new(),
                weyl_weights: Vec::new(),
                levels: Vec::new(),
            },
            resolved: RefCell::default(),
            finite_field: None,
            held: BTreeMap::new(),
        }
    }
}

impl Settings {
    pub fn orders(&self) -> &OrderSettings {
        &self.orders
    }

    pub fn orders_mut(&mut self) -> &mut OrderSettings {
        self.resolved.take();
        &mut self.orders
    }

    /// The current order on `nvars` variables.
    pub fn monomial_order(&self, nvars: usize) -> Result<Rc<MonomialOrder>> {
        let (mut resolved, orders) = (self.resolved.borrow_mut(), &self.orders);
        if let Some(order) = resolved.as_ref().filter(|order| order.nvars() == nvars) {
            return Ok(order.clone());
        }
        let order = orders.resolve(&orders.current, nvars).or_else(|fault| {
            match orders.current.terms() {
                // They also make single terms in other variables than the blocks count.
                OrderSpec::Blocks(blocks) if orders.sorts_by_any_matrix => {
                    let mut left = nvars;
                    let fitted =
                        blocks.iter().copied().chain([(crate::poly::BlockKind::Lex, nvars)]).map(
                            |(kind, size)| {
                                let size = size.min(left);
                                left -= size;
                                (kind, size)
                            },
                        );
                    orders.resolve(&OrderSpec::Blocks(fitted.collect()), nvars)
                }
                // Packages sort by weights such as (-w,w), and go on with other variables under that order.
                OrderSpec::Matrix(rows) if orders.sorts_by_any_matrix => {
                    Ok(MonomialOrder::for_sorting(rows, nvars))
                }
                _ => Err(fault),
            }
        })?;
        Ok(resolved.insert(Rc::new(order)).clone())
    }

    pub fn selected_field(&self) -> Result<Rc<Galois>> {
        let unset = || Fault::new("no finite field is selected").help("call setmod_ff first");
        self.finite_field.clone().ok_or_else(unset)
    }

    /// The setting that is held under this name, or 0.
    pub fn held(&self, name: &str) -> Value {
        self.held.get(name).cloned().unwrap_or_default()
    }

    /// Holds a setting, and returns it.
    pub fn set(&mut self, name: &str, value: Value) -> Value {
        self.held.insert(name.into(), value.clone());
        value
    }

    /// The 1 of the selected finite field, and then each held setting after its name.
    pub fn held_values(&self) -> Value {
        let one = self.finite_field.as_ref().map(|field| field.one()).into();
        let held = self.held.iter().flat_map(|(name, value)| [name.as_str().into(), value.clone()]);
        Value::list(std::iter::once(one).chain(held))
    }

    /// The inverse of [`Self::held_values`].
    pub fn hold(&mut self, values: &Value) {
        let values = values.items().unwrap_or_default();
        let Some((one, held)) = values.split_first() else { return };
        self.finite_field = one.as_number().as_ref().and_then(Galois::of);
        let entry = |[name, value]: &[Value; 2]| Some((name.as_text()?, value.clone()));
        self.held = held.as_chunks().0.iter().filter_map(entry).collect();
    }
}

impl OrderSettings {
    /// The order on the monomials in `nvars` variables, under the current weights.
    pub fn resolve(&self, order: &OrderSpec, nvars: usize) -> Result<MonomialOrder> {
        match order.terms() {
            OrderSpec::Weyl => {
                super::distributed::order::weyl_order(nvars, &self.weights, &self.weyl_weights)
            }
            OrderSpec::Numbered(number) => {
                OrderSpec::by_number(*number, self.eliminated, nvars).resolve(nvars, &self.weights)
            }
            other => other.resolve(nvars, &self.weights),
        }
    }
}
