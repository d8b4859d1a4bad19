//! What validation reports.

use std::fmt;

use crate::base::{FindingKind, RecordId, Severity, abridged};
use crate::store::Instance;

/// One thing that is wrong with a model. `Display` gives one line, and `{:#}` adds the rule and the values read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) severity: Severity,
    pub(super) kind: FindingKind,
    pub(super) name: Option<String>,
    pub(super) message: String,
    pub(super) instance: Option<u64>,
    pub(super) instances: Vec<u64>,
    pub(super) line: Option<u64>,
    pub(super) entity: Option<String>,
    pub(super) identity: Vec<(&'static str, String)>,
    pub(super) texts: RuleTexts,
    pub(super) reads: Vec<(String, String)>,
    pub(super) order: Place,
}

/// What the bindings say of the rule that a finding is about. Each text may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RuleTexts {
    pub source: &'static str,
    pub explanation: &'static str,
    pub note: &'static str,
}

/// Where a finding stands in a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    record: RecordId,
    /// The findings on the text before a record come before those on the record.
    pub is_on_record: bool,
}

impl Place {
    /// The findings on the whole model come last.
    const WHOLE_MODEL: Place = Place::text_before(RecordId(u32::MAX));
    pub const HEADER: Place = Place::text_before(RecordId(0));

    pub const fn text_before(record: RecordId) -> Place {
        Place { record, is_on_record: false }
    }
}

impl Finding {
    pub(super) fn new(severity: Severity, kind: FindingKind, name: Option<String>, message: String) -> Self {
        Finding {
            severity,
            kind,
            name,
            message,
            instance: None,
            instances: Vec::new(),
            line: None,
            entity: None,
            identity: Vec::new(),
            texts: RuleTexts::default(),
            reads: Vec::new(),
            order: Place::WHOLE_MODEL,
        }
    }

    pub(super) fn on(self, instance: Instance) -> Self {
        let identity = instance.identifying_texts().into_iter().map(|(name, text)| (name, text.to_owned())).collect();
        let entity = Some(instance.entity_name().to_owned()).filter(|name| !name.is_empty());
        Finding {
            instance: Some(instance.number()),
            line: instance.line(),
            entity,
            identity,
            order: Place { record: instance.index, is_on_record: true },
            ..self
        }
    }

    pub(super) fn of_rule<Check>(self, rule: &crate::schema::tables::Rule<Check>) -> Self {
        Finding { texts: RuleTexts { source: rule.text, explanation: rule.explanation, note: rule.note }, ..self }
    }

    /// Whether it makes the model invalid.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What it is about.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// `Declaration.Label`, `Entity.Attribute` or a global rule's name. `None` for a fault of the text, the header or
    /// a whole instance.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The number of the instance. For a defined type's rule, that of the instance that holds the value.
    pub fn instance(&self) -> Option<u64> {
        self.instance
    }

    /// For a global rule or one of [`Checks`](crate::Checks), the numbers of the instances at fault, in file order.
    /// There are none if the form of a rule's clause does not tell them.
    pub fn instances(&self) -> &[u64] {
        &self.instances
    }

    /// The line in the file that was opened, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The name of the instance's entity.
    pub fn entity(&self) -> Option<&str> {
        self.entity.as_deref()
    }

    /// The attributes by which people know the instance, with their values: unique texts such as a GlobalId, and
    /// its name.
    pub fn identity(&self) -> impl Iterator<Item = (&str, &str)> {
        self.identity.iter().map(|(name, text)| (*name, text.as_str()))
    }

    /// The rule as the schema writes it.
    pub fn rule_text(&self) -> Option<&str> {
        Some(self.texts.source).filter(|text| !text.is_empty())
    }

    /// What the documentation says that the rule means.
    pub fn explanation(&self) -> Option<&str> {
        Some(self.texts.explanation).filter(|text| !text.is_empty())
    }

    /// What the bindings add, such as that the published rule is itself faulty.
    pub fn note(&self) -> Option<&str> {
        Some(self.texts.note).filter(|text| !text.is_empty())
    }

    /// The first values that the rule read, such as `("#60.ObjectType", "?")`.
    pub fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.reads.iter().map(|(place, value)| (place.as_str(), value.as_str()))
    }

    /// The first words of its line, such as `error[where] Entity.Label`.
    pub(super) fn title(&self) -> String {
        format!(
            "{}[{}]{}",
            self.severity,
            self.kind,
            self.name.as_ref().map_or(String::new(), |name| format!(" {name}"))
        )
    }

    /// Where it was found, such as `line 7, #60 Entity (Name 'a')`. This may be empty.
    pub(super) fn place(&self) -> String {
        let identity: Vec<_> = self.identity().map(|(name, text)| format!("{name} '{}'", abridged(text, 60))).collect();
        let identity = if identity.is_empty() { String::new() } else { format!(" ({})", identity.join(", ")) };
        let entity = self.entity.as_ref().map_or(String::new(), |entity| format!(" {entity}"));
        let instance = self.instance.map(|number| format!("#{number}{entity}{identity}"));
        self.line.map(|line| format!("line {line}")).into_iter().chain(instance).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn write_rule(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (label, text) in [("rule", self.rule_text()), ("means", self.explanation()), ("note", self.note())] {
            if let Some(text) = text {
                write!(formatter, "\n  {label}: {}", text.replace('\n', "\n    "))?;
            }
        }
        Ok(())
    }

    pub(super) fn write_reads(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, value) in self.values() {
            write!(formatter, "\n      {place} = {value}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place();
        write!(formatter, "{}: {place}{}{}", self.title(), if place.is_empty() { "" } else { ": " }, self.message)?;
        if formatter.alternate() {
            self.write_rule(formatter)?;
            self.write_reads(formatter)?;
        }
        Ok(())
    }
}

/// A finding on an instance, from a check outside the schema.
pub fn external_finding(
    severity: Severity,
    kind: FindingKind,
    name: &str,
    instance: Instance,
    message: String,
) -> Finding {
    Finding::new(severity, kind, Some(name.to_owned()), message).on(instance)
}
