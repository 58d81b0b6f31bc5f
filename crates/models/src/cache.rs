//! The cache of what the models of one thread have built. Each item is stored under the values that it depends on.
//!
//! Graphs and rates are immutable and shared, so a measure can be asked while another is under way.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use relitab_markov::Methods;
use smallvec::SmallVec;

/// The budget for entries that are valid in the present run. The newest of each model and type is kept whatever its
/// size.
const MAX_CURRENT_BYTES: usize = 1 << 30;
/// The budget for entries that were built at other values. A sweep seldom comes back to them, so it is small.
const MAX_STALE_BYTES: usize = 16 << 20;
/// The most entries that were built at other values. Entries are searched linearly, so these must be few.
const MAX_STALE_ENTRIES: usize = 12;
/// The most entries of one model and type in one run, such as a model's graphs up to several targets or cuts.
const MAX_VARIANTS: usize = 8;

/// A set of the axes of a sweep, with one bit for each.
pub type Axes = u64;

/// The value of an axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Setting {
    /// The shortest decimal that reads as this double.
    Number(f64),
    /// The index of a case.
    Case(usize),
    /// An expression such as `1/3`, a list or a law, by its index among the sweep's values.
    Expression(usize),
}

impl Setting {
    /// The setting of an axis through which an expression may set a parameter, while none does.
    pub const UNSET: Self = Self::Case(usize::MAX);
}

/// What some expressions read, directly or through parameters and models.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Dependence {
    /// The axes whose values the expressions read.
    pub axes: Axes,
    /// Whether the expressions call a measure of some model.
    pub has_measures: bool,
}

impl Dependence {
    /// The union of two dependences.
    pub fn with(self, other: Self) -> Self {
        Self { axes: self.axes | other.axes, has_measures: self.has_measures || other.has_measures }
    }

    /// The dependence that is left when some axes are taken out.
    pub fn without(self, axes: Axes) -> Self {
        Self { axes: self.axes & !axes, ..self }
    }
}

/// A least-recently-used cache of the graphs, rates and solvers of all models, for one thread.
#[derive(Default)]
pub struct Cache {
    /// The present setting of each axis.
    point: RefCell<SmallVec<[Setting; 4]>>,
    /// The entries, in the order of their last use, with the most recent last.
    entries: RefCell<Vec<CacheEntry>>,
}

/// One cached item of a model.
struct CacheEntry {
    model: usize,
    item: Rc<dyn Any>,
    bytes: usize,
    /// The methods behind the values that the item was built from.
    methods: Methods,
    /// The settings at which the item was built.
    point: SmallVec<[Setting; 4]>,
    /// The axes that the item depends on.
    axes: Axes,
    /// The axes whose present settings differ from those in `point`.
    moved: Axes,
}

impl CacheEntry {
    fn is_current(&self) -> bool {
        self.axes & self.moved == 0
    }

    fn has_same_model_and_type(&self, other: &Self) -> bool {
        self.model == other.model && (*self.item).type_id() == (*other.item).type_id()
    }
}

impl Cache {
    /// An empty cache, with a setting for each axis.
    pub fn at(point: &[Setting]) -> Self {
        Self { point: RefCell::new(point.into()), entries: RefCell::default() }
    }

    /// Changes the setting of an axis. Entries that were built at another setting of an axis that they read become
    /// stale.
    pub fn set(&self, axis: usize, setting: Setting) {
        self.point.borrow_mut()[axis] = setting;
        for entry in self.entries.borrow_mut().iter_mut() {
            if entry.point[axis] == setting {
                entry.moved &= !(1 << axis);
            } else {
                entry.moved |= 1 << axis;
            }
        }
    }

    /// Drops what was built from simulated values.
    pub fn forget_simulated(&self) {
        self.entries.borrow_mut().retain(|entry| !entry.methods.is_simulated());
    }

    /// Drops the entries that were used longest ago, until the rest are within the budgets.
    fn evict(&self) {
        let mut entries = self.entries.borrow_mut();
        let (mut current_bytes, mut stale_bytes, mut stale_entries) = (0, 0, 0);
        for index in (0..entries.len()).rev() {
            let (entry, newer) = (&entries[index], &entries[index + 1..]);
            let is_kept = if entry.is_current() {
                current_bytes += entry.bytes;
                let variants =
                    newer.iter().filter(|other| other.is_current() && other.has_same_model_and_type(entry)).count();
                variants == 0 || (variants < MAX_VARIANTS && current_bytes <= MAX_CURRENT_BYTES)
            } else {
                stale_bytes += entry.bytes;
                stale_entries += 1;
                stale_bytes <= MAX_STALE_BYTES && stale_entries <= MAX_STALE_ENTRIES
            };
            if !is_kept {
                entries.remove(index);
            }
        }
    }
}

/// The view of a [`Cache`] that one model has, with the dependences under which its items are stored.
#[derive(Clone, Copy)]
pub struct ModelCache<'a> {
    pub cache: &'a Cache,
    /// The index of the model in the spec.
    pub model: usize,
    /// What the model's graph depends on.
    pub shape: Dependence,
    /// What any expression of the model depends on.
    pub whole: Dependence,
}

/// An item, and the methods behind the values that it was built from.
pub type Cached<T> = (Rc<T>, Methods);

impl ModelCache<'_> {
    /// The items of a type that fit the present run, the newest first.
    pub fn all<T: Any>(&self) -> SmallVec<[Cached<T>; 2]> {
        let entries = self.cache.entries.borrow();
        let fitting = entries.iter().rev().filter(|entry| entry.model == self.model && entry.is_current());
        let of_type = fitting.filter(|entry| entry.item.is::<T>());
        of_type.filter_map(|entry| Some((entry.item.clone().downcast().ok()?, entry.methods))).collect()
    }

    /// Frees the memory of earlier runs, before something new is built.
    pub fn make_room(&self) {
        self.cache.evict();
    }

    /// Stores an item that depends on the graph alone. `methods` may include those behind the rates.
    pub fn keep_shape<T: Any>(&self, item: Rc<T>, bytes: usize, methods: Methods) {
        let methods = if self.shape.has_measures { methods } else { Methods::default() };
        self.insert(item, bytes, methods, self.shape.axes);
    }

    /// Stores an item that depends on the whole model, or notes that it was used again and is now of this size.
    pub fn keep<T: Any>(&self, item: Rc<T>, bytes: usize, methods: Methods) {
        self.insert(item, bytes, methods, self.whole.axes);
    }

    fn insert(&self, item: Rc<dyn Any>, bytes: usize, methods: Methods, axes: Axes) {
        let mut entries = self.cache.entries.borrow_mut();
        if let Some(known) = entries.iter().rposition(|entry| Rc::ptr_eq(&entry.item, &item)) {
            entries[known].bytes = bytes;
            entries[known..].rotate_left(1);
        } else {
            let point = SmallVec::from_slice(&self.cache.point.borrow());
            entries.push(CacheEntry { model: self.model, item, bytes, methods, point, axes, moved: 0 });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The graph depends on the first axis, and the rates on the first two.
    fn model_cache(cache: &Cache) -> ModelCache<'_> {
        let on = |axes| Dependence { axes, has_measures: false };
        ModelCache { cache, model: 0, shape: on(0b001), whole: on(0b011) }
    }

    #[test]
    fn an_item_is_found_at_the_values_that_it_depends_on_and_at_no_others() {
        let cache = Cache::at(&[Setting::Case(0); 3]);
        let model_cache = model_cache(&cache);
        model_cache.keep_shape(Rc::new("graph"), 1, Methods::default());
        model_cache.keep(Rc::new(0.5), 1, Methods::default());
        let found = || [model_cache.all::<&str>().len(), model_cache.all::<f64>().len()];

        for (axis, case, expected) in [(2, 1, [1, 1]), (1, 1, [1, 0]), (0, 1, [0, 0]), (0, 0, [1, 0]), (1, 0, [1, 1])] {
            cache.set(axis, Setting::Case(case));
            model_cache.make_room();
            assert_eq!(found(), expected);
        }
    }

    #[test]
    fn a_large_item_is_kept_only_while_it_fits_the_run() {
        let cache = Cache::at(&[Setting::Case(0); 3]);
        let (model_cache, item) = (model_cache(&cache), Rc::new(0.5));
        model_cache.keep(item.clone(), 2 * MAX_CURRENT_BYTES, Methods::default());
        model_cache.make_room();
        assert_eq!(Rc::strong_count(&item), 2);

        cache.set(1, Setting::Case(1));
        model_cache.make_room();
        assert_eq!(Rc::strong_count(&item), 1);
    }
}
