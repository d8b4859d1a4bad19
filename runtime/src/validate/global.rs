//! Global rules.

use super::Finding;
use super::checker::{Checker, undecided};
use crate::base::{FindingKind, Logical, Severity, counted};
use crate::eval::{Account, reads_of, with_accounts};
use crate::schema::tables::GlobalRule;
use crate::store::UntypedModel;

impl Checker<'_> {
    pub(super) fn global(&mut self, rule: &GlobalRule) {
        let (code, clauses) = rule.check;
        let check = || code(UntypedModel::around(self.store));
        let name = Some(rule.label.to_owned());
        self.report.rules_evaluated += clauses.len() as u64;
        let (verdicts, mut accounts) = match with_accounts(|| self.scope.run(check)) {
            (Ok(verdicts), accounts) => (verdicts, accounts),
            (Err(halt), _) => return self.report.findings.push(undecided(name, halt).of_rule(rule)),
        };
        // Code of format 1 runs all clauses at once, so the values are known only where there is one.
        if accounts.is_empty() && verdicts == [Logical::False] {
            accounts.push(Account { reads: reads_of(check), ..Account::default() });
        }
        accounts.resize_with(clauses.len(), Account::default);
        for ((&(label, text), verdict), account) in clauses.iter().zip(verdicts).zip(accounts) {
            let finding = match account.halt {
                Some(halt) => undecided(name.clone(), halt),
                None if verdict.is_false() => self.broken_clause(name.clone(), label, account),
                None => continue,
            };
            let mut finding = finding.of_rule(rule);
            finding.texts.source = text;
            self.report.findings.push(finding);
        }
    }

    fn broken_clause(
        &self,
        name: Option<String>,
        label: &str,
        Account { mut at_fault, reads, .. }: Account,
    ) -> Finding {
        const SHOWN: usize = 5;
        at_fault.sort_unstable();
        at_fault.dedup();
        let instances = at_fault.iter().map(|&index| self.store.at(index));
        let shown: Vec<_> = instances.clone().take(SHOWN).map(|instance| format!("{instance:?}")).collect();
        let culprits = match at_fault.len() {
            0 => String::new(),
            1..=SHOWN => format!(" for {}", shown.join(", ")),
            count => format!(" for {}: {} and others", counted(count, "instance"), shown.join(", ")),
        };
        let finding =
            Finding::new(Severity::Error, FindingKind::Rule, name, format!("its clause {label} is FALSE{culprits}"));
        Finding { reads, instances: instances.map(|instance| instance.number()).collect(), ..finding }
    }
}
