//! The signature-based algorithm: Algorithm 1 of [NY].
//!
//! Signatures are visited in increasing order. At most one polynomial is reduced for each, and
//! only by multiples of smaller signature; so a zero remainder reveals a syzygy, which then rules
//! out all the multiples of that signature.
//!
//! Unlike the paper, we apply the first two criteria as soon as a pair is made, so the queue holds
//! one pair for each signature. The principal syzygies can be known in advance.
//!
//! With matrices, the pairs of one degree are reduced together: each row by the pivots and the rows of smaller
//! signature. A pair that arises meanwhile may then come after a greater signature, which can cost a second polynomial
//! for that one. The criteria hold in any sequence ([GVW16], theorem 2.4).
//!
//! An element whose degree has fallen keeps its high signature, and so may reduce little. Where
//! that leaves most elements redundant, the run can be cut short and started again from the others.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::basis::{Element, Multiple, PartialBasis};
use super::f4::MacaulayMatrix;
use super::monomial::{DivisorIndex, Layout, Monomial, PackedWords};
use super::narrator::Narrator;
use super::reduce::{Reduction, Rule};
use super::statistics::{Counter, end_round};
use crate::context::Context;
use crate::error::Result;

/// How signatures are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModuleOrder {
    /// By `t*head(f_i)`, then by `i`.
    Schreyer,
    /// By `i`, then by `t`.
    PositionOverTerm,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SignatureOptions {
    pub order: ModuleOrder,
    /// Whether remainders are reduced below their head.
    pub tails: bool,
    /// Whether the principal syzygies `g*f - f*g` are known in advance.
    pub koszul: bool,
    /// Whether a run may end in [`SignatureOutcome::Restart`].
    pub restarts: bool,
    /// Whether the pairs of one degree are reduced as the rows of one matrix.
    pub matrices: bool,
}

impl Default for SignatureOptions {
    fn default() -> Self {
        Self {
            order: ModuleOrder::Schreyer,
            tails: true,
            koszul: true,
            restarts: true,
            matrices: false,
        }
    }
}

/// How a run has ended.
pub enum SignatureOutcome {
    /// The active elements are a minimal Gröbner basis.
    Basis,
    /// These elements are better generators. Their heads generate more than the old ones did, so
    /// there are only finitely many restarts.
    Restart(Vec<Element>),
}

/// A run starts again when it has at least so many elements, of which at most one in so many is minimal.
const RESTART_ELEMENTS: usize = 100;
const RESTART_RATIO: usize = 4;

/// The module monomial `t*e_i`, held as `i` and `t*head(f_i)`.
#[derive(Clone)]
struct Signature {
    generator: Element,
    monomial: PackedWords,
}

/// `factor * signature`, not yet multiplied out.
type Guess<'a> = (&'a [u64], &'a Signature);

impl ModuleOrder {
    #[inline]
    fn compare(self, layout: &Layout, (s, a): Guess, (t, b): Guess) -> Ordering {
        let by_position = a.generator.cmp(&b.generator);
        let by_term = || layout.compare_products([s, &a.monomial], [t, &b.monomial]);
        match self {
            Self::Schreyer => by_term().then(by_position),
            Self::PositionOverTerm => by_position.then_with(by_term),
        }
    }

    fn sort_key(self, layout: &Layout, signature: &Signature) -> SortKey {
        let position = if self == Self::Schreyer { 0 } else { signature.generator };
        (position, layout.sort_key(&signature.monomial), signature.generator)
    }
}

type SortKey = (Element, PackedWords, Element);

/// The principal part of a pseudo-regular pair (definition 17), and the lcm that is its head.
struct SignaturePair {
    signature: Signature,
    principal: Element,
    lcm: PackedWords,
}

impl SignaturePair {
    fn describe(&self, basis: &PartialBasis, told: &Narrator) -> String {
        let multiple = |element: Element, product: &[u64], name: &str| {
            let factor =
                told.monomial(basis, &basis.layout().quotient(product, basis.head(element)));
            if factor == "1" { name.to_owned() } else { format!("{factor}*{name}") }
        };
        let Signature { generator, monomial } = &self.signature;
        let signature = multiple(*generator, monomial, &format!("e{}", generator + 1));
        format!(
            "{} with the signature {signature}",
            multiple(self.principal, &self.lcm, told.name(self.principal))
        )
    }
}

const KNOWN_SYZYGY: &str = "a known syzygy divides the signature (syzygy criterion)";

/// How many pairs each criterion of table 3 has dropped.
#[derive(Default)]
struct Dropped {
    syzygy: u64,
    signature: u64,
    least_head: u64,
}

/// The bare heads of the known syzygies at one position.
#[derive(Default)]
struct Syzygies {
    heads: DivisorIndex,
    /// The places of those that have lately ruled out a signature. They mostly rule out the next too.
    recent: [u32; 2],
}

impl Syzygies {
    #[inline]
    fn rule_out(&mut self, layout: &Layout, monomial: &[u64]) -> bool {
        let divides = |&place: &u32| {
            self.heads.inserted(layout, place).is_some_and(|head| layout.divides(head, monomial))
        };
        if self.recent.iter().any(divides) {
            return true;
        }
        let Some(place) = self.heads.find(layout, monomial, 0, |_| true) else { return false };
        self.recent = [place, self.recent[0]];
        true
    }

    fn insert(&mut self, layout: &Layout, head: &[u64]) {
        if !self.rule_out(layout, head) {
            self.heads.insert(layout, &layout.bare(head), self.heads.insertions() as u32);
        }
    }
}

struct SignatureRun<'a> {
    narrator: Narrator<'a>,
    options: SignatureOptions,
    /// By element.
    signatures: Vec<Signature>,
    /// By generator: the elements' signatures, and the known syzygies.
    owners: Vec<DivisorIndex>,
    syzygies: Vec<Syzygies>,
    queue: BTreeMap<SortKey, SignaturePair>,
    pairs: u64,
    dropped: Dropped,
}

/// Runs the algorithm on the elements that `basis` holds.
pub fn signature_basis(
    basis: &mut PartialBasis,
    reduction: &mut dyn Reduction,
    options: SignatureOptions,
    context: &Context,
) -> Result<SignatureOutcome> {
    debug_assert!(basis.algebra.is_commutative());
    // Vectors cannot be multiplied by one another, so they have no principal syzygies.
    let options =
        SignatureOptions { koszul: options.koszul && basis.algebra.is_plain(), ..options };
    let generators = basis.elements();
    let narrator = Narrator::new(basis, reduction, context)?;
    let mut run = SignatureRun::start(basis, options, narrator, context)?;
    let (mut degree, mut redundant, mut restart, mut reduced) = (0, 0, false, 0);
    'run: while let Some(pair) = run.next_pair(basis, None, context)? {
        let previous =
            std::mem::replace(&mut degree, basis.layout().degree(&pair.signature.monomial));
        if previous != degree {
            end_round(context, previous, std::mem::take(&mut reduced), 0);
            let (elements, left) = (run.signatures.len(), run.queue.len());
            context.progress(|| {
                format!("signature degree {degree}: {elements} elements, {left} pairs left")
            });
            restart = options.restarts && run.is_mostly_redundant(basis);
            if restart {
                break;
            }
        }
        debug_assert!(basis.layout().divides(basis.head(pair.principal), &pair.lcm));
        let mut pairs = vec![pair];
        let remainders = if options.matrices {
            while let Some(pair) = run.next_pair(basis, Some(degree), context)? {
                pairs.push(pair);
            }
            run.regular_remainders(basis, reduction, &pairs, context)?
        } else {
            reduced += 1;
            vec![run.regular_remainder(basis, reduction, &pairs[0])?]
        };
        for (pair, remainder) in pairs.into_iter().zip(remainders) {
            run.narrator
                .remainder(basis, reduction, remainder, |told| pair.describe(basis, told))?;
            match remainder {
                None => run.add_syzygy(basis.layout(), &pair.signature),
                Some(new) => {
                    redundant += u64::from(basis.is_reducible(basis.head(new)));
                    run.add_element(basis, new, pair.signature)?;
                    if basis.is_constant(new) {
                        break 'run;
                    }
                }
            }
        }
    }
    end_round(context, degree, reduced, 0);
    Counter::Pairs.add(context, run.pairs);
    Counter::Redundant.add(context, redundant);
    Counter::SyzygyCriterion.add(context, run.dropped.syzygy);
    Counter::SignatureCriterion.add(context, run.dropped.signature);
    Counter::LeastHeadCriterion.add(context, run.dropped.least_head);
    basis.minimalise(basis.elements().collect());
    if !restart {
        return Ok(SignatureOutcome::Basis);
    }
    reduction.inter_reduce(basis)?;
    let mut elements = basis.active();
    for generator in generators {
        elements.extend(reduction.remainder(basis, &[basis.itself(generator)], Rule::FULL)?);
    }
    Ok(SignatureOutcome::Restart(elements))
}

impl<'a> SignatureRun<'a> {
    fn start(
        basis: &mut PartialBasis,
        options: SignatureOptions,
        narrator: Narrator<'a>,
        context: &Context,
    ) -> Result<Self> {
        let indexes = || basis.elements().map(|_| DivisorIndex::default()).collect();
        let mut run = Self {
            narrator,
            options,
            signatures: Vec::new(),
            owners: indexes(),
            syzygies: basis.elements().map(|_| Syzygies::default()).collect(),
            queue: BTreeMap::new(),
            pairs: 0,
            dropped: Dropped::default(),
        };
        for generator in basis.elements() {
            context.check()?;
            let signature = Signature { generator, monomial: basis.head(generator).into() };
            run.add_element(basis, generator, signature)?;
        }
        Ok(run)
    }

    /// The pair of least signature that passes the criteria, unless that signature lacks the wanted `degree`.
    fn next_pair(
        &mut self,
        basis: &PartialBasis,
        degree: Option<u64>,
        context: &Context,
    ) -> Result<Option<SignaturePair>> {
        let is_due = |pair: &SignaturePair| {
            degree.is_none_or(|d| basis.layout().degree(&pair.signature.monomial) == d)
        };
        while let Some(first) = self.queue.first_entry().filter(|first| is_due(first.get())) {
            context.check()?;
            let pair = first.remove();
            let reason = if self.is_known_syzygy(basis.layout(), &pair.signature) {
                self.dropped.syzygy += 1;
                KNOWN_SYZYGY
            } else if !self.has_least_head(basis, &pair) {
                self.dropped.least_head += 1;
                "a multiple with that signature has a smaller head"
            } else {
                return Ok(Some(pair));
            };
            self.narrator.tell(|told| pair.describe(basis, told) + " is skipped: " + reason);
        }
        Ok(None)
    }

    /// Whether few heads are minimal, and one of these is new.
    fn is_mostly_redundant(&self, basis: &PartialBasis) -> bool {
        let (count, generators) = (self.signatures.len(), self.owners.len() as Element);
        if count < RESTART_ELEMENTS {
            return false;
        }
        let is_minimal = |&element: &Element| {
            let head = basis.head(element);
            let supersedes = |other: Element| other < element || basis.head(other) != head;
            basis.heads.find(basis.layout(), head, 0, supersedes).is_none()
        };
        let minimal: Vec<_> = basis.elements().filter(is_minimal).collect();
        minimal.len() * RESTART_RATIO <= count && minimal.last() >= Some(&generators)
    }

    /// The syzygy criterion (proposition 22).
    #[inline]
    fn is_known_syzygy(&mut self, layout: &Layout, signature: &Signature) -> bool {
        self.syzygies[signature.generator as usize].rule_out(layout, &signature.monomial)
    }

    fn add_syzygy(&mut self, layout: &Layout, head: &Signature) {
        self.syzygies[head.generator as usize].insert(layout, &head.monomial);
    }

    /// The signature criterion: one pair for each signature, that with the least head.
    fn keep_one_for_signature(&mut self, basis: &PartialBasis, mut pair: SignaturePair) {
        let layout = basis.layout();
        match self.queue.entry(self.options.order.sort_key(layout, &pair.signature)) {
            Entry::Vacant(place) => drop(place.insert(pair)),
            Entry::Occupied(mut place) => {
                self.dropped.signature += 1;
                if layout.compare(&pair.lcm, &place.get().lcm).is_le() {
                    pair = place.insert(pair);
                }
                self.narrator.tell(|told| {
                    format!(
                        "  {} is skipped: another pair has it too (signature criterion)",
                        pair.describe(basis, told)
                    )
                });
            }
        }
    }

    /// The criterion of theorem 19: no multiple with the pair's signature has a smaller head.
    fn has_least_head(&self, basis: &PartialBasis, pair: &SignaturePair) -> bool {
        let (layout, target) = (basis.layout(), &pair.signature.monomial);
        let smaller = |owner: Element| {
            let own = &self.signatures[owner as usize].monomial;
            layout.compare_products([basis.head(owner), target], [&pair.lcm, own]).is_lt()
        };
        self.owners[pair.signature.generator as usize].find(layout, target, 0, smaller).is_none()
    }

    /// Reduces the pair's principal part by multiples of smaller signature (definition 4).
    fn regular_remainder(
        &self,
        basis: &mut PartialBasis,
        reduction: &mut dyn Reduction,
        pair: &SignaturePair,
    ) -> Result<Option<Element>> {
        let is_regular = |basis: &PartialBasis, reducer: Element, monomial: Monomial| {
            let own = (&basis.table[monomial], &self.signatures[reducer as usize]);
            self.options
                .order
                .compare(basis.layout(), own, (basis.head(reducer), &pair.signature))
                .is_lt()
        };
        let principal: Multiple = basis.multiple(pair.principal, &pair.lcm);
        reduction.remainder(
            basis,
            &[principal],
            Rule { tails: self.options.tails, allows: &is_regular },
        )
    }

    /// The regular remainders of `pairs`, which go by ascending signature, from one matrix.
    fn regular_remainders(
        &self,
        basis: &mut PartialBasis,
        reduction: &mut dyn Reduction,
        pairs: &[SignaturePair],
        context: &Context,
    ) -> Result<Vec<Option<Element>>> {
        let (signatures, order) = (&self.signatures, self.options.order);
        let first_user = |basis: &PartialBasis, reducer: Element, monomial: &[u64]| {
            let own = (monomial, &signatures[reducer as usize]);
            pairs.partition_point(|pair| {
                order.compare(basis.layout(), own, (basis.head(reducer), &pair.signature)).is_ge()
            })
        };
        // The pivot of a monomial is one that the most rows may use.
        let choose = |basis: &PartialBasis, monomial: &[u64]| {
            let mut best = (pairs.len(), None);
            basis.heads.find(basis.layout(), monomial, 0, |reducer| {
                best = best.min((first_user(basis, reducer, monomial), Some(reducer)));
                best.0 == 0
            });
            best.1
        };
        let rows = pairs.iter().map(|pair| basis.multiple(pair.principal, &pair.lcm)).collect();
        let degree = basis.layout().degree(&pairs[0].signature.monomial);
        let mut matrix = MacaulayMatrix::of_rows(basis, rows, choose, context)?;
        let user = |pivot| {
            first_user(matrix.basis(), matrix.element(pivot), matrix.monomial(pivot as u32))
        };
        let (first_users, size) = ((0..matrix.pivots).map(user).collect::<Vec<_>>(), matrix.size());
        let supports =
            reduction.remainders_in_turn(&mut matrix, &first_users, self.options.tails)?;
        let are_new: Vec<_> = supports.iter().map(Option::is_some).collect();
        let mut new =
            matrix.into_monomials().store(basis, supports.into_iter().flatten().collect(), degree);
        end_round(context, degree, size.pivots + size.rows, size.columns);
        context.progress(|| {
            format!("signature degree {degree}: {} pairs, {size}, {} new", pairs.len(), new.len())
        });
        Ok(are_new.into_iter().map(|is_new| is_new.then(|| new.next()).flatten()).collect())
    }

    /// Activates `new`, and queues its pseudo-regular pairs with all earlier elements.
    fn add_element(
        &mut self,
        basis: &mut PartialBasis,
        new: Element,
        signature: Signature,
    ) -> Result<()> {
        basis.activate(new);
        let layout = basis.layout();
        self.owners[signature.generator as usize].insert(layout, &signature.monomial, new);
        self.signatures.push(signature);
        if self.options.koszul {
            for generator in 0..new.min(self.owners.len() as Element) {
                self.add_principal_syzygy(basis, new, generator)?;
            }
        }
        let (mut excess, mut guess) =
            (layout.one(), Signature { generator: 0, monomial: layout.one() });
        for old in (0..new).filter(|&old| basis.meet(basis.head(old), basis.head(new))) {
            let Some((principal, other)) = self.by_signature(basis, new, old) else { continue };
            self.pairs += 1;
            // The syzygy criterion drops nearly all pairs, and bare monomials are enough to see that.
            let signature = &self.signatures[principal as usize];
            let words = layout.excess(basis.head(other), basis.head(principal));
            for (((word, excess), guess), own) in
                words.zip(&mut excess).zip(&mut guess.monomial).zip(&signature.monomial)
            {
                (*excess, *guess) = (word, word + own);
            }
            guess.generator = signature.generator;
            let skipped = |told: &Narrator| {
                format!("  S({},{}) is skipped: {KNOWN_SYZYGY}", told.name(old), told.name(new))
            };
            let syzygies = &mut self.syzygies[guess.generator as usize];
            if layout.fits(&guess.monomial) && syzygies.rule_out(layout, &guess.monomial) {
                self.dropped.syzygy += 1;
                self.narrator.tell(skipped);
            } else if self.options.koszul && layout.coprime(basis.head(new), basis.head(old)) {
                self.add_principal_syzygy(basis, new, old)?;
                self.dropped.syzygy += 1;
                self.narrator.tell(skipped);
            } else {
                let monomial = layout.complete_product(&excess, &signature.monomial)?;
                let factor = layout.quotient(&monomial, &signature.monomial);
                let lcm = layout.product(&factor, basis.head(principal))?;
                let signature = Signature { monomial, ..guess };
                self.keep_one_for_signature(basis, SignaturePair { signature, principal, lcm });
            }
        }
        Ok(())
    }

    /// Of two elements, that whose multiple has the greater signature at a common head comes
    /// first. None if the signatures are equal there, so that the pair is not pseudo-regular.
    #[inline]
    fn by_signature(
        &self,
        basis: &PartialBasis,
        a: Element,
        b: Element,
    ) -> Option<(Element, Element)> {
        let guess = |own: Element, other| (basis.head(other), &self.signatures[own as usize]);
        match self.options.order.compare(basis.layout(), guess(a, b), guess(b, a)) {
            Ordering::Greater => Some((a, b)),
            Ordering::Less => Some((b, a)),
            Ordering::Equal => None,
        }
    }

    fn add_principal_syzygy(&mut self, basis: &PartialBasis, a: Element, b: Element) -> Result<()> {
        if let Some((principal, other)) = self.by_signature(basis, a, b) {
            let signature = &self.signatures[principal as usize];
            let monomial = basis.layout().product(basis.head(other), &signature.monomial)?;
            self.add_syzygy(basis.layout(), &Signature { monomial, ..*signature });
        }
        Ok(())
    }
}
