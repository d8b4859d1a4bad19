//! An algorithm that changes no instance works on the instances that it is passed, and not on copies of them.
//!
//! It is sound because a copy is `:=:` its original, and turns back into it unless it has been changed.

use express_parser::ir::*;

use crate::code::Body;

impl Body<'_> {
    pub(in crate::code) fn may_share_arguments(&self, algorithm: AlgorithmId) -> bool {
        self.plan.optimizes() && !self.plan.calls.changes_instances(algorithm)
    }
}
