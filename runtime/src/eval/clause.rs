//! The clauses of a global rule: each has its own limits, its own values, and its own instances at fault.

use std::cell::RefCell;

use super::limits::STATE;
use super::scope::reads_of;
use super::{Halt, Operand, Scope};
use crate::base::{Logical, RecordId};

/// What there is to say of a clause beside its verdict.
#[derive(Default)]
pub(crate) struct Account {
    pub halt: Option<Halt>,
    pub at_fault: Vec<RecordId>,
    pub reads: Vec<(String, String)>,
}

// It is `Some` while someone wants the accounts.
thread_local!(static ACCOUNTS: RefCell<Option<Vec<Account>>> = const { RefCell::new(None) });

/// The result of running a global rule, and an account of each clause. Code of format 1 gives none.
pub(crate) fn with_accounts<T>(rule: impl FnOnce() -> T) -> (T, Vec<Account>) {
    ACCOUNTS.set(Some(Vec::new()));
    (rule(), ACCOUNTS.take().unwrap_or_default())
}

/// Changes the account of the current clause, if accounts are wanted.
fn amend<T>(change: impl FnOnce(&mut Account) -> T) -> Option<T> {
    ACCOUNTS.with_borrow_mut(|accounts| accounts.as_mut()?.last_mut().map(change))
}

/// The verdict of one clause: UNKNOWN if it hits a limit.
#[inline]
pub fn clause(mut condition: impl FnMut() -> Logical) -> Logical {
    fn run(condition: &mut dyn FnMut() -> Logical) -> Logical {
        if STATE.with(|state| state.halt.get().is_some()) {
            return Logical::Unknown;
        }
        ACCOUNTS.with_borrow_mut(|accounts| {
            if let Some(accounts) = accounts {
                accounts.push(Account::default());
            }
        });
        let verdict = Scope::enter().run(&mut *condition);
        if verdict == Ok(Logical::False) && amend(|account| account.at_fault.is_empty()) == Some(true) {
            let reads = reads_of(condition);
            amend(|account| account.reads = reads);
        }
        amend(|account| account.halt = verdict.err());
        verdict.unwrap_or(Logical::Unknown)
    }
    run(&mut condition)
}

#[doc(hidden)]
impl Operand<'_> {
    /// Computes `{low <= SIZEOF(x) <= high}`. If there are too many, the elements are at fault.
    pub fn blame_surplus(&self, low: i64, high: i64) -> Logical {
        if self.size().greater_than(high).is_true() {
            amend(|account| account.at_fault.extend(self.elements().filter_map(|it| Some(it.as_instance()?.index))));
        }
        self.size().at_least(low) & self.size().at_most(high)
    }

    /// Whether all the elements of a population pass. Those that do not are at fault.
    #[inline]
    pub fn blame_unless(&self, mut test: impl FnMut(&Self) -> Logical) -> Logical {
        self.query(|element| (!test(element).is_true()).into()).blame_surplus(0, 0)
    }
}
