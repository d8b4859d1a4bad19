//! Holds the bindings of a long form against those of the set that it was made from.

use std::collections::BTreeSet;

use express_runtime::{Finding, FindingKind, ReadOptions, Schema, UntypedModel};
use fastrand::Rng;

use super::population;
use crate::Model;
use crate::judge::{Difference, Judgement};

/// How many models are made for the source. One more is made for the long form.
const ROUNDS: usize = 5;
const WRONG_VALUE: &str = "wrong value";
/// The global rule with which a long form says that some entities need an instance that refers to them.
const DEPENDENCE_RULE: &str = "referenced_entities_have_users";

/// Compares the findings of the two on models that are made from `seed`.
pub fn judge(seed: u64, source: &'static Schema, long: &'static Schema) -> Judgement {
    let mut rng = Rng::with_seed(seed);
    let mut judgement = Judgement::default();
    let mut differ = |message: String, model: &Model| {
        let message = format!("set {seed}: {message}, in {}", model.records.concat());
        judgement.differences.push(Difference { case: None, message });
    };
    let names = |schema: &'static Schema| schema.entities().map(|entity| entity.name().to_owned());
    let kept: Vec<_> = names(long).collect();
    let mut decided = 0;
    for round in 0..=ROUNDS {
        // The long form offers the items of other extensions too, which rules read as `?` only in the source.
        let (maker, is_due): (_, fn(&String) -> bool) =
            if round < ROUNDS { (source, |_| true) } else { (long, |gist| gist.ends_with(WRONG_VALUE)) };
        let model = population::model(maker, &kept, &mut rng);
        let gists = |schema| findings(schema, &model).iter().flat_map(gist).filter(is_due).collect::<BTreeSet<_>>();
        let (own, others) = (gists(source), gists(long));
        decided += own.len();
        if own != others {
            let (lost, gained): (Vec<_>, Vec<_>) =
                (own.difference(&others).collect(), others.difference(&own).collect());
            differ(format!("the long form loses {lost:?} and gains {gained:?}"), &model);
        }
    }
    for name in names(source).filter(|name| !kept.contains(name)) {
        let model = population::model(source, std::slice::from_ref(&name), &mut rng);
        if !findings(source, &model).iter().any(|finding| finding.message().contains("not interfaced")) {
            differ(format!("the long form lacks {name}"), &model);
        }
    }
    judgement.decided = decided;
    judgement
}

fn findings(schema: &'static Schema, model: &Model) -> Vec<Finding> {
    let opened = UntypedModel::from_bytes(model.text().into(), &[schema], &ReadOptions::new());
    opened.expect("a generated model opens").validate().findings().to_vec()
}

/// What a finding says of each of its instances. The two kinds that change in a long form are put back.
fn gist(finding: &Finding) -> Vec<String> {
    let name = finding.name().unwrap_or_default().to_ascii_lowercase();
    let is_dependence = name == DEPENDENCE_RULE;
    let what = match finding.kind() {
        kind if kind == FindingKind::Supertype || is_dependence => "wrong entity".to_owned(),
        FindingKind::Where if name.contains(".not_") => WRONG_VALUE.to_owned(),
        FindingKind::Attribute => WRONG_VALUE.to_owned(),
        kind => format!("{kind} {name}"),
    };
    match (finding.instance(), finding.instances()) {
        (Some(number), _) if finding.kind() != FindingKind::Rule => vec![format!("#{number} {what}")],
        (_, blamed) if is_dependence => blamed.iter().map(|number| format!("#{number} {what}")).collect(),
        _ => vec![what],
    }
}
