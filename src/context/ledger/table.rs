//! The table itself, which one process holds.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::folder::{FilePlace, Folder, Warn};
use super::{Access, Key, Query, Status};

/// A reply holds no more results once it has so many bytes.
const FULL_REPLY: usize = 1 << 26;

#[derive(Default)]
pub struct Ledger {
    state: Mutex<TableState>,
    folder: Option<Mutex<Folder>>,
}

#[derive(Default)]
struct TableState {
    results: FxHashMap<Key, StoredResult>,
    /// What lies within each list of scopes.
    groups: FxHashMap<Vec<Key>, Group>,
    claims: FxHashSet<Key>,
    /// Files that are needless once all results are saved.
    superseded: Vec<Arc<Path>>,
    job: Option<SharedCall>,
    jobs: u64,
}

enum StoredResult {
    Unsaved(Arc<[u8]>),
    Saved(FilePlace),
}

#[derive(Default)]
struct Group {
    keys: Vec<Key>,
    /// How many of the keys are in the files.
    saved: usize,
    files: Vec<Arc<Path>>,
    bytes: usize,
}

/// The call that the other ranks are asked to join.
#[derive(Clone)]
#[cfg_attr(not(feature = "mpi"), expect(dead_code))]
pub(super) struct SharedCall {
    pub number: u64,
    pub description: Arc<[u8]>,
    pub since: Instant,
}

impl TableState {
    fn is_finished(&self, scopes: &[Key]) -> bool {
        scopes.iter().any(|scope| self.results.contains_key(scope))
    }

    fn drop_groups(&mut self, is_needless: impl Fn(&[Key]) -> bool) {
        for (_, group) in self.groups.extract_if(|scopes, _| is_needless(scopes)) {
            group.keys.iter().for_each(|key| drop(self.results.remove(key)));
            self.superseded.extend(group.files);
        }
    }
}

impl Ledger {
    /// The table that is saved in the folder at `path`, which is made if need be.
    pub fn in_folder(path: &Path, warn: Warn) -> std::io::Result<Self> {
        let (folder, mut state) = (Folder::open(path, warn)?, TableState::default());
        for (file, scopes, places) in folder.read_all()? {
            let group = state.groups.entry(scopes).or_default();
            for (key, place) in places {
                group.bytes += place.length;
                group.keys.push(key);
                state.results.insert(key, StoredResult::Saved(place));
            }
            group.saved = group.keys.len();
            group.files.push(file);
        }
        let finished: Vec<_> =
            state.groups.keys().filter(|scopes| state.is_finished(scopes)).cloned().collect();
        state.drop_groups(|scopes| finished.iter().any(|other| other == scopes));
        Ok(Self { state: state.into(), folder: Some(folder.into()) })
    }

    fn state(&self) -> MutexGuard<'_, TableState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn lasts(&self) -> bool {
        self.folder.is_some()
    }

    /// Writes the new results, or just those of whole calls, and then deletes what they replace. What
    /// cannot be written is tried again the next time.
    pub fn save(&self, with_pieces: bool) {
        let Some(folder) = &self.folder else { return };
        let mut folder = folder.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut state, mut batches) = (self.state(), Vec::new());
        for (scopes, group) in state.groups.iter().filter(|group| with_pieces || group.0.is_empty())
        {
            let unsaved = |key: &Key| match state.results.get(key)? {
                StoredResult::Unsaved(bytes) => Some((*key, bytes.clone())),
                StoredResult::Saved(_) => None,
            };
            let results: Vec<_> = group.keys[group.saved..].iter().filter_map(unsaved).collect();
            batches
                .extend((!results.is_empty()).then(|| (scopes.clone(), group.keys.len(), results)));
        }
        let superseded = std::mem::take(&mut state.superseded);
        drop(state);
        for (scopes, count, results) in batches {
            let written = folder.write(&scopes, &results);
            let state = &mut *self.state();
            match (written, state.groups.get_mut(&scopes)) {
                (None, _) => return state.superseded.extend(superseded),
                (Some((file, _)), None) => state.superseded.push(file),
                (Some((file, places)), Some(group)) => {
                    group.saved = count.min(group.keys.len());
                    group.files.push(file);
                    state.results.extend(
                        places.into_iter().map(|(key, place)| (key, StoredResult::Saved(place))),
                    );
                }
            }
        }
        superseded.iter().for_each(|file| drop(std::fs::remove_file(file)));
    }

    /// The size of the pieces within `scope`.
    pub fn bytes_within(&self, scope: Key) -> usize {
        self.state()
            .groups
            .iter()
            .filter(|group| group.0.contains(&scope))
            .map(|group| group.1.bytes)
            .sum()
    }

    /// Asks the other ranks to join a call, until `work` is through.
    pub fn with_job<T>(&self, description: Arc<[u8]>, work: impl FnOnce() -> T) -> T {
        let mut state = self.state();
        state.jobs += 1;
        state.job = Some(SharedCall { number: state.jobs, description, since: Instant::now() });
        drop(state);
        let result = work();
        let mut state = self.state();
        state.job = None;
        state.claims.clear();
        if !self.lasts() {
            state.drop_groups(|_| true);
        }
        result
    }

    #[cfg(feature = "mpi")]
    pub(super) fn job(&self) -> Option<SharedCall> {
        self.state().job.clone()
    }

    /// As [`Access::query`]. A caller from another rank names its `job`, which may be over.
    pub(super) fn query_for(&self, job: Option<u64>, query: Query) -> Option<Vec<Status>> {
        let (Query { scopes, keys, mut claims, wants_results }, state) =
            (query, &mut *self.state());
        if state.is_finished(&scopes)
            || job.is_some() && job != state.job.as_ref().map(|job| job.number)
        {
            return None;
        }
        let mut room = FULL_REPLY;
        let status = |key: Key| {
            let bytes = match state.results.get(&key) {
                Some(_) if !wants_results => return Status::Done(Arc::default()),
                Some(_) if room == 0 => return Status::Open,
                Some(StoredResult::Unsaved(bytes)) => Some(bytes.clone()),
                // Another job may have had no more use for the file.
                Some(StoredResult::Saved(place)) => place.read(),
                None => None,
            };
            if let Some(bytes) = bytes {
                room = room.saturating_sub(bytes.len());
                return Status::Done(bytes);
            }
            state.results.remove(&key);
            match claims {
                _ if state.claims.contains(&key) => Status::Taken,
                0 => Status::Open,
                _ => {
                    claims -= usize::from(state.claims.insert(key));
                    Status::Granted
                }
            }
        };
        Some(keys.into_iter().map(status).collect())
    }

    /// As [`Access::hand_in`], in the same way.
    pub(super) fn hand_in_for(
        &self,
        job: Option<u64>,
        scopes: &[Key],
        results: Vec<(Key, Option<Arc<[u8]>>)>,
    ) {
        let state = &mut *self.state();
        if job.is_some() && job != state.job.as_ref().map(|job| job.number) {
            return;
        }
        for (key, bytes) in results {
            state.claims.remove(&key);
            if let Some(bytes) =
                bytes.filter(|_| !state.is_finished(scopes) && !state.results.contains_key(&key))
            {
                state.drop_groups(|within| within.contains(&key));
                let group = state.groups.entry(scopes.to_vec()).or_default();
                group.keys.push(key);
                group.bytes += bytes.len();
                state.results.insert(key, StoredResult::Unsaved(bytes));
            }
        }
    }
}

impl Access for Ledger {
    fn query(&self, query: Query) -> Option<Vec<Status>> {
        self.query_for(None, query)
    }

    fn hand_in(&self, scopes: &[Key], results: Vec<(Key, Option<Arc<[u8]>>)>) {
        self.hand_in_for(None, scopes, results);
    }
}
