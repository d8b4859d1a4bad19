//! What an edit owes its caller: it changes nothing if it fails, and it tells of the errors that it has caused.

use std::collections::HashMap;

use express_runtime::{ErrorKind, FindingKind};
use express_support::text::counted;

use crate::{Error, Finding, UntypedModel, ValidateOptions};

/// Runs `edit` on the model and on a copy of what it was, and puts that copy back if the edit fails.
pub(super) fn all_or_nothing<T>(
    model: &mut UntypedModel,
    edit: impl FnOnce(&mut UntypedModel, &UntypedModel) -> Result<T, Error>,
) -> Result<T, Error> {
    let before = model.clone();
    let outcome = edit(model, &before);
    if outcome.is_err() {
        *model = before;
    }
    outcome
}

/// A model that an edit has read.
pub(super) struct Input<'a> {
    pub model: &'a UntypedModel,
    /// Gives the number that one of its instances has in the result.
    pub number_in_result: &'a dyn Fn(u64) -> Option<u64>,
}

impl<'a> Input<'a> {
    pub fn with_same_numbers(model: &'a UntypedModel) -> Self {
        Input { model, number_in_result: &Some }
    }
}

/// What makes two errors the same one.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    kind: FindingKind,
    name: Option<String>,
    instance: Option<u64>,
}

/// The errors of `result` that its inputs did not have.
pub(super) fn new_errors(result: &UntypedModel, inputs: &[Input]) -> Vec<Finding> {
    let mut found = errors(result);
    if found.is_empty() {
        return found;
    }
    // Another release has other labels for its rules.
    let has_same_labels = inputs.iter().all(|input| std::ptr::eq(input.model.schema(), result.schema()));
    let likeness = |error: &Finding, instance: Option<u64>| {
        // Which of two equal instances a UNIQUE rule blames depends on their order.
        let is_of_whole_model = matches!(error.kind(), FindingKind::Rule | FindingKind::Unique);
        Likeness {
            kind: error.kind(),
            name: error.name().filter(|_| has_same_labels).map(str::to_owned),
            instance: instance.filter(|_| !is_of_whole_model),
        }
    };
    let mut known = HashMap::<_, usize>::new();
    for input in inputs {
        for error in errors(input.model) {
            *known.entry(likeness(&error, error.instance().and_then(input.number_in_result))).or_default() += 1;
        }
    }
    found.retain(|error| match known.get_mut(&likeness(error, error.instance())) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    });
    found
}

fn errors(model: &UntypedModel) -> Vec<Finding> {
    model.validate_with(ValidateOptions::new().max_findings(usize::MAX)).errors().cloned().collect()
}

/// Refuses a result that has new errors. `alternative` is the function that would give it all the same.
pub(super) fn require_none(new_errors: &[Finding], alternative: &str) -> Result<(), Error> {
    let Some(first) = new_errors.first() else { return Ok(()) };
    let count = counted(new_errors.len(), "new error");
    let message = format!("the result would have {count}, so only `{alternative}` gives it; the first is: {first}");
    Err(Error::new(ErrorKind::Mismatch, message))
}
