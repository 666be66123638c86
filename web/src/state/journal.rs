//! Undo for what belongs to no song's file: the board's settings, the keys, the chorus and the seeds.
//!
//! Each song has a history of its own. Undo takes from whichever of the two has the later change.

use super::history::{Billing, MAX_UNDO};
use super::{Cue, Outfit, State};
use std::rc::Rc;

/// What a change replaced. Putting it back turns it into what redoes the change.
#[derive(Clone)]
struct Entry {
    outfit: Option<Outfit>,
    billings: Vec<(usize, Billing)>,
    /// How many edits each song had had by then.
    depths: Vec<usize>,
}

#[derive(Clone, Default)]
pub struct Journal {
    past: Vec<Rc<Entry>>,
    future: Vec<Rc<Entry>>,
    /// While a slider moves, its changes are one.
    pub(super) is_sliding: bool,
}

impl Journal {
    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// For what is learnt rather than chosen, which no Undo may take back.
    pub(super) fn outfits(&mut self) -> impl Iterator<Item = &mut Outfit> {
        self.past.iter_mut().chain(&mut self.future).filter_map(|entry| Rc::make_mut(entry).outfit.as_mut())
    }
}

impl State {
    /// Makes `change` one step of Undo, and has it heard if a concert is on.
    pub(super) fn revise(&mut self, change: &mut dyn FnMut(&mut Self) -> Option<Cue>) -> Option<Cue> {
        let (outfit, billings): (_, Vec<_>) =
            (self.outfit.clone(), self.shelf.iter().map(|song| song.billing()).collect());
        let cue = self.in_earshot(change);
        let before =
            (0..self.shelf.len()).map(|place| (place, billings.get(place).copied().unwrap_or_default()));
        let entry = Entry {
            outfit: (outfit != self.outfit).then_some(outfit),
            billings: before.filter(|&(place, billing)| self.shelf[place].billing() != billing).collect(),
            depths: self.shelf.iter().map(|song| song.depth()).collect(),
        };
        let journal = &mut self.journal;
        if !journal.is_sliding && (entry.outfit.is_some() || !entry.billings.is_empty()) {
            if journal.past.len() == MAX_UNDO {
                journal.past.remove(0);
            }
            journal.past.push(Rc::new(entry));
            journal.future.clear();
        }
        cue
    }

    pub(super) fn undo(&mut self) -> Option<Cue> {
        if self.journal.past.last().is_some_and(|entry| self.history().depth() <= self.depth_at(entry))
            || !self.history().can_undo()
        {
            return self.turn_journal(false);
        }
        self.shelf[self.picked].undo().and_then(|()| self.changed(true, false))
    }

    pub(super) fn redo(&mut self) -> Option<Cue> {
        if self.journal.future.last().is_some_and(|entry| self.history().depth() >= self.depth_at(entry))
            || !self.history().can_redo()
        {
            return self.turn_journal(true);
        }
        self.shelf[self.picked].redo().and_then(|()| self.changed(true, false))
    }

    /// Undoes or redoes a choice, and leaves the songs as they are.
    pub(super) fn turn_journal(&mut self, forwards: bool) -> Option<Cue> {
        self.in_earshot(&mut |state| {
            let Journal { past, future, .. } = &mut state.journal;
            let (from, to) = if forwards { (future, past) } else { (past, future) };
            let mut entry = Rc::unwrap_or_clone(from.pop()?);
            entry.outfit.iter_mut().for_each(|outfit| std::mem::swap(outfit, &mut state.outfit));
            let mut reseeded = None;
            for (place, billing) in &mut entry.billings {
                let now = state.shelf[*place].billing();
                reseeded = reseeded.or((now.seed != billing.seed).then_some(*place));
                state.shelf[*place].set_billing(std::mem::replace(billing, now));
            }
            to.push(Rc::new(entry));
            state.connection.outcome.clear();
            // Or nothing would be seen to change.
            state.pick(reseeded.filter(|&place| !state.shelf[place].is_deleted)?)
        })
    }

    /// A concert that is on starts anew if `change` makes it another.
    pub(super) fn in_earshot(&mut self, change: &mut dyn FnMut(&mut Self) -> Option<Cue>) -> Option<Cue> {
        let heard = self.is_in_concert().then(|| self.concert());
        let cue = change(self);
        let is_stale = self.is_in_concert() && heard.is_some_and(|heard| heard != self.concert());
        if is_stale { self.start_concert() } else { cue }
    }

    fn depth_at(&self, entry: &Entry) -> usize {
        entry.depths.get(self.picked).copied().unwrap_or(0)
    }
}
