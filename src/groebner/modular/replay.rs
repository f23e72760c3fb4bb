//! The useful steps of a run of F4, to be taken again modulo other primes or at other points.

use itertools::Itertools;

use super::images::Embedded;
use super::recipe::Recipe;
use super::rowwise::DenseRow;
use super::step::TraceStep;
use crate::arith::lanes::{Grid, LaneField};
use crate::arith::{BUNDLE, Bundle, Bundled, Integer, LaneSet, PrimeField, RowRing};
use crate::context::{Context, Key, Spares};
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::convert::CoefficientList;
use crate::groebner::derivative::Derivations;
use crate::groebner::f4::monic_factors;
use crate::groebner::statistics::{Counter, note_bits};
use crate::lifting::{Image, Lifting, Primes, Values};

/// The work for a prime from which it is worth recording the images one by one.
const RECORDED_WORK: u64 = 1 << 16;

/// The steps that lead from the generators to the wanted elements.
#[derive(Default)]
pub struct Replay {
    pub generators: Vec<CoefficientList>,
    pub(super) steps: Vec<TraceStep>,
    /// The steps that no wanted element descends from.
    idle: Vec<TraceStep>,
    /// The recipe of each step, if over Q they are so large and dense that rows fill the lanes better than primes.
    recipes: Vec<Recipe>,
    blocks: Spares<Grid>,
    pub(super) derivations: Derivations,
    pub wanted: Vec<Element>,
}

/// What a replay gives in the lanes of a ring.
pub struct Replayed<E> {
    /// The monic coefficients of the elements. Empty if no lane is lucky.
    pub elements: Vec<Vec<E>>,
    /// The lanes in which each step gave the learnt heads, and no term outside the learnt supports.
    pub lucky: LaneSet,
}

impl Replayed<Bundled> {
    /// The residues in each of the first `count` lanes, unless that one is unlucky.
    pub fn by_lane(self, bundle: &Bundle, count: usize) -> Vec<Option<Values>> {
        let mut lanes = vec![Vec::new(); count];
        for element in self.elements {
            lanes
                .iter_mut()
                .zip(bundle.by_lane(&element))
                .for_each(|(lane, residues)| lane.push(residues));
        }
        (0..)
            .zip(lanes)
            .map(|(lane, values)| (self.lucky >> lane & 1 == 1).then_some(values))
            .collect()
    }
}

impl Replay {
    pub(super) fn new(generators: Vec<CoefficientList>) -> Self {
        Self { generators, ..Self::default() }
    }

    /// The number of elements, useless ones included.
    fn len(&self) -> usize {
        self.steps
            .iter()
            .chain(&self.idle)
            .map(|step| step.elements().end)
            .max()
            .unwrap_or(self.generators.len())
    }

    /// Aims at the `wanted` elements, and sets aside the steps that none of them descends from.
    pub fn aim_at(&mut self, wanted: Vec<Element>) {
        let mut needed = vec![false; self.len()];
        wanted.iter().for_each(|&element| needed[element as usize] = true);
        self.steps.reverse();
        let idle = self.steps.extract_if(.., |step| {
            let keep = needed[step.elements()].contains(&true);
            for &(element, _) in step.sources.iter().filter(|_| keep) {
                needed[self.derivations.root(element) as usize] = true;
            }
            !keep
        });
        self.idle.extend(idle);
        self.recipes.retain(|_| self.wanted == wanted);
        self.steps.reverse();
        self.wanted = wanted;
    }

    /// The number of terms in each wanted element.
    pub(super) fn lengths(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.len()];
        let outputs = self.steps.iter().flat_map(|step| &step.outputs);
        outputs.for_each(|output| lengths[output.element as usize] = output.columns.len());
        self.wanted.iter().map(|&element| lengths[element as usize]).collect()
    }

    /// About the number of products in one lane.
    pub fn products(&self) -> u64 {
        self.steps.iter().map(TraceStep::products).sum()
    }

    /// The work for one lane of a bundle.
    pub fn work_by_rows(&self) -> u64 {
        500 + self.steps.iter().map(TraceStep::work_by_rows).sum::<u64>()
    }

    /// The work for one prime with the rows in the lanes.
    pub fn work_by_blocks(&self) -> u64 {
        self.steps.iter().map(TraceStep::work_by_blocks).sum()
    }

    /// Prepares for [`Self::modulo`] in the way that takes less work, once the aim is set.
    pub fn prepare(&mut self, context: &Context) -> Result<()> {
        let has_derivatives = self
            .steps
            .iter()
            .flat_map(|step| &step.sources)
            .any(|source| self.derivations.is_derivative(source.0));
        if self.recipes.is_empty()
            && !has_derivatives
            && self.work_by_blocks() < self.work_by_rows()
        {
            self.recipes = self.recipes(context)?;
        }
        Ok(())
    }

    pub fn recipes(&self, context: &Context) -> Result<Vec<Recipe>> {
        self.steps.iter().map(|step| step.recipe(context)).collect()
    }

    /// How many primes [`Self::modulo`] takes at once.
    pub fn width(&self) -> usize {
        if self.recipes.is_empty() { BUNDLE } else { 1 }
    }

    /// A hash of all that its results depend on.
    pub fn key(&self) -> Key {
        let steps = self.steps.iter().map(|step| (&step.pivots, &step.rows, &step.outputs));
        Key::of(&("replay", &self.generators, steps.collect_vec(), &self.wanted))
    }

    /// The true sugar: each wanted element is a combination of multiples of the generators, which have
    /// these total `degrees`, up to this total degree. After a fall in degree it exceeds the degree of a
    /// step's pairs, and reducing tails can raise it further.
    pub fn sugar(&self, mut degrees: Vec<u64>) -> u64 {
        for step in &self.steps {
            let multiples = step
                .sources
                .iter()
                .map(|&(element, factor)| degrees[element as usize].saturating_add(factor));
            let sugar = multiples.max().unwrap_or(0);
            degrees.resize(step.elements().end, sugar);
        }
        self.wanted.iter().map(|&element| degrees[element as usize]).max().unwrap_or(0)
    }

    /// Takes the steps from these coefficients of the generators. In a lucky lane, each result lies
    /// in their ideal.
    pub fn run<R: RowRing>(
        &self,
        ring: &R,
        generators: Vec<Vec<R::Elem>>,
        context: &Context,
    ) -> Result<Replayed<R::Elem>> {
        // An element is freed after its last use, since the lanes multiply the memory.
        let mut last_use = vec![0; self.len()];
        for (number, step) in self.steps.iter().enumerate() {
            step.sources
                .iter()
                .for_each(|source| last_use[self.derivations.root(source.0) as usize] = number);
        }
        self.wanted.iter().for_each(|&element| last_use[element as usize] = usize::MAX);
        let Replayed { mut elements, lucky } =
            self.take(self.steps.iter(), &last_use, ring, generators, context)?;
        let wanted = self
            .wanted
            .iter()
            .filter_map(|&element| elements.get_mut(element as usize).map(std::mem::take));
        Ok(Replayed { elements: wanted.collect(), lucky })
    }

    /// As [`Self::run`], for all steps and all elements.
    pub fn run_whole<R: RowRing>(
        &self,
        ring: &R,
        generators: Vec<Vec<R::Elem>>,
        context: &Context,
    ) -> Result<Replayed<R::Elem>> {
        let steps = self.steps.iter().chain(&self.idle).sorted_by_key(|step| step.elements().start);
        self.take(steps, &vec![usize::MAX; self.len()], ring, generators, context)
    }

    /// Takes some steps, and gives all elements but those whose last use is in one of them.
    fn take<'s, R: RowRing>(
        &self,
        steps: impl Iterator<Item = &'s TraceStep>,
        last_use: &[usize],
        ring: &R,
        mut all: Vec<Vec<R::Elem>>,
        context: &Context,
    ) -> Result<Replayed<R::Elem>> {
        let mut dense = DenseRow::default();
        dense.make_all_monic(ring, &mut all);
        for (number, step) in steps.enumerate() {
            all.resize(step.elements().start, Vec::new());
            for &(element, _) in &step.sources {
                self.derivations.supply(element, &mut all, |derivation, source| {
                    Ok(derivation.apply(ring, source))
                })?;
            }
            let Some(new) = step.rowwise(ring, &all, &mut dense, context)? else {
                return Ok(Replayed { elements: Vec::new(), lucky: 0 });
            };
            all.extend(new);
            for &(element, _) in &step.sources {
                if last_use[self.derivations.root(element) as usize] == number {
                    all[element as usize] = Vec::new();
                }
            }
        }
        Ok(Replayed { elements: all, lucky: dense.lucky })
    }

    /// Over Q, the monic wanted elements modulo each of up to [`Self::width`] primes, unless that one is unlucky.
    pub fn modulo(&self, fields: &[PrimeField], context: &Context) -> Result<Vec<Option<Values>>> {
        if !self.recipes.is_empty() {
            return fields
                .iter()
                .map(|field| self.by_blocks(&self.recipes, field, context))
                .collect();
        }
        context.spend(BUNDLE as u64 * self.work_by_rows())?;
        let bundle = &Bundle::new(fields);
        Ok(self
            .run(bundle, Embedded::new(bundle, &self.generators).at(&[]), context)?
            .by_lane(bundle, fields.len()))
    }

    /// One image of [`Self::modulo`], with the rows in the lanes.
    pub fn by_blocks(
        &self,
        recipes: &[Recipe],
        field: &PrimeField,
        context: &Context,
    ) -> Result<Option<Values>> {
        context.spend(self.work_by_blocks())?;
        let lanes = &LaneField::new(field.modulus()).ok_or(Error::UnluckyPrime)?;
        let replay = |block: &mut Grid| {
            let generators =
                self.generators.iter().map(|f| monic_factors(lanes, &f.clone().into_numbers()));
            let mut all: Vec<_> = generators.try_collect()?;
            for (step, recipe) in self.steps.iter().zip(recipes) {
                all.resize(step.elements().start, Vec::new());
                all.extend(step.by_blocks(recipe, lanes, &all, block, context)?);
            }
            let residues = |factors: &[u32]| {
                factors.iter().map(|&factor| lanes.value_of_negated(factor) as u32).collect()
            };
            Ok(self.wanted.iter().map(|&element| residues(&all[element as usize])).collect())
        };
        match self.blocks.lend(Grid::default, replay) {
            Err(Error::UnluckyPrime) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Over Q, the wanted elements as reconstructed from their images modulo `primes`. Nothing is proved.
    pub fn lift(&self, primes: &Primes, context: &Context) -> Result<Vec<CoefficientList>> {
        context.progress(|| format!("replaying {} steps modulo further primes", self.steps.len()));
        // The elements of one step have related denominators.
        let by_age =
            (0..self.wanted.len()).sorted_by_key(|&place| self.wanted[place]).collect_vec();
        let step_of = |place: usize| {
            self.steps.partition_point(|step| step.elements().end <= self.wanted[place] as usize)
        };
        let groups =
            by_age.chunk_by(|&a, &b| step_of(a) == step_of(b)).map(<[_]>::len).collect_vec();
        let images = |fields: &[PrimeField], context: &Context| {
            let image = |mut elements: Values| Image {
                shape: (),
                vectors: by_age.iter().map(|&place| std::mem::take(&mut elements[place])).collect(),
            };
            Ok(self
                .modulo(fields, context)?
                .into_iter()
                .map(|elements| elements.map(image))
                .collect())
        };
        let is_recorded = context.keeps_records() && self.work_by_rows() >= RECORDED_WORK;
        // A result that proves false is sought again from other primes.
        let key = is_recorded.then(|| self.key().and(&primes.clone().draw().modulus()));
        let lift = |context: &Context| {
            let lifting = Lifting { confirms: false, ..Lifting::new(context) };
            lifting.by_batches(key, (primes.clone(), self.width()), images, |(), residues| {
                Ok(residues
                    .take_rational(&groups, context)?
                    .map(|lifted| (lifted, residues.primes())))
            })
        };
        let (lifted, used) = match key {
            Some(key) => context.remembered(|| key, lift)?,
            None => lift(context)?,
        };
        Counter::Primes.raise_to(context, used as u64);
        note_bits(
            context,
            None,
            lifted.iter().map(|numbers| Integer::height(numbers)).max().unwrap_or(0),
        );
        let in_order = by_age.iter().zip(lifted).sorted_by_key(|pair| pair.0);
        Ok(in_order.map(|pair| CoefficientList::Numbers(pair.1)).collect())
    }
}
