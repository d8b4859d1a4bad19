//! Reads a file of templates.
//!
//! The published files are not valid IFC, and one names the wrong release. The entities of templates are the same in
//! every release that has them, so they are read by position, with a schema that declares nothing.

use express_runtime::{Instance, ReadOptions, Schema, UntypedModel, Value};

use super::template::{Enumeration, Kind, MemberTemplate, Note, SetTemplate, Usage};

static NO_ENTITIES: Schema =
    Schema::new("templates", &[], &[], &[]).with_domains(&[], &[], &["F", "U", "T"]).with_tolerance(true, &[]);

/// Real templates nest two levels deep.
const MAX_DEPTH: usize = 8;
/// Complex templates that share their parts could otherwise multiply without bound.
const MAX_MEMBERS: usize = 100_000;

/// The items of `IfcSimplePropertyTemplateTypeEnum`. A quantity has the measure of its entity.
const KINDS: [(&str, Kind, Option<&str>); 13] = [
    ("P_SINGLEVALUE", Kind::Single, None),
    ("P_ENUMERATEDVALUE", Kind::Enumerated, None),
    ("P_BOUNDEDVALUE", Kind::Bounded, None),
    ("P_LISTVALUE", Kind::List, None),
    ("P_TABLEVALUE", Kind::Table, None),
    ("P_REFERENCEVALUE", Kind::Reference, None),
    ("Q_LENGTH", Kind::Quantity, Some("IfcLengthMeasure")),
    ("Q_AREA", Kind::Quantity, Some("IfcAreaMeasure")),
    ("Q_VOLUME", Kind::Quantity, Some("IfcVolumeMeasure")),
    ("Q_COUNT", Kind::Quantity, Some("IfcCountMeasure")),
    ("Q_WEIGHT", Kind::Quantity, Some("IfcMassMeasure")),
    ("Q_TIME", Kind::Quantity, Some("IfcTimeMeasure")),
    ("Q_NUMBER", Kind::Quantity, Some("IfcNumericMeasure")),
];

/// The templates of the sets in a file, sorted by name. `notes` gains what had to be guessed.
pub(super) fn templates(bytes: Vec<u8>, notes: &mut Vec<Note>) -> Result<Vec<SetTemplate>, Note> {
    let model = UntypedModel::from_bytes(bytes, &[&NO_ENTITIES], ReadOptions::new().any_schema(true))
        .map_err(|error| Note { line: 1, message: error.to_string() })?;
    if let Some(damage) = model.damage().first() {
        return Err(Note { line: damage.line().unwrap_or(1), message: damage.message().to_owned() });
    }
    if model.has_guessed_text() {
        notes.push(Note { line: 1, message: "some text is not UTF-8, and is read as Windows-1252".to_owned() });
    }
    let mut reader = Reader { notes, members_read: 0 };
    let mut sets = Vec::new();
    for instance in model.instances().filter(|it| it.entity_name() == "IFCPROPERTYSETTEMPLATE") {
        sets.push(reader.set(instance)?);
    }
    let is_member =
        |it: &Instance| ["IFCSIMPLEPROPERTYTEMPLATE", "IFCCOMPLEXPROPERTYTEMPLATE"].contains(&it.entity_name());
    for stray in model.instances().filter(is_member).filter(|it| it.referrers().len() == 0) {
        let message = format!("#{} is in no set, and is left out", stray.number());
        notes.push(Note { line: stray.line().unwrap_or(1), message });
    }
    sets.sort_by(|one, other| one.name.cmp(&other.name));
    if let Some([first, second]) = sets.array_windows().find(|[first, second]| first.name == second.name) {
        let message = format!("the set `{}` already has a template, on line {}", first.name, first.line);
        return Err(Note { line: second.line, message });
    }
    if sets.is_empty() {
        return Err(Note { line: 1, message: "the file has no IfcPropertySetTemplate".to_owned() });
    }
    Ok(sets)
}

struct Reader<'a> {
    notes: &'a mut Vec<Note>,
    members_read: usize,
}

impl Reader<'_> {
    fn set(&mut self, instance: Instance) -> Result<SetTemplate, Note> {
        let Template { line, name, description, rest } = self.template(instance)?;
        let [template_type, applicable, members] = first(rest);
        let stated = item(&template_type);
        let usage = match stated {
            Some("PSET_OCCURRENCEDRIVEN" | "PSET_PERFORMANCEDRIVEN" | "QTO_OCCURRENCEDRIVEN") => Usage::Occurrences,
            Some("PSET_TYPEDRIVENONLY" | "QTO_TYPEDRIVENONLY") => Usage::Types,
            Some("PSET_TYPEDRIVENOVERRIDE" | "PSET_MATERIALDRIVEN" | "PSET_PROFILEDRIVEN") => Usage::Any,
            Some("QTO_TYPEDRIVENOVERRIDE" | "NOTDEFINED") | None => Usage::Any,
            Some(other) => {
                return Err(Note { line, message: format!("`{name}` has the unknown template type {other}") });
            }
        };
        let applicable = applicable.as_str().unwrap_or("").split(',').map(str::trim).filter(|it| !it.is_empty());
        let members = self.members(line, members, 0)?;
        if stated.is_some_and(|it| it.starts_with("QTO_")) && !members.iter().all(MemberTemplate::holds_quantities) {
            let message = format!("`{name}` is stated to have quantities, but is a set of properties by its members");
            self.notes.push(Note { line, message });
        }
        Ok(SetTemplate { line, name, description, usage, applicable: applicable.map(str::to_owned).collect(), members })
    }

    /// The members in a list, which the record on `line` has.
    fn members(&mut self, line: u64, list: Value, depth: usize) -> Result<Vec<MemberTemplate>, Note> {
        let fault = |message: &str| Note { line, message: message.to_owned() };
        let mut members: Vec<MemberTemplate> = Vec::new();
        for element in list.into_elements() {
            self.members_read += 1;
            if depth > MAX_DEPTH || self.members_read > MAX_MEMBERS {
                return Err(fault("this complex template is a part of itself, or has too many parts"));
            }
            let member = match element.as_instance().map(|it| (it, it.entity_name())) {
                Some((instance, "IFCSIMPLEPROPERTYTEMPLATE")) => self.simple(instance)?,
                Some((instance, "IFCCOMPLEXPROPERTYTEMPLATE")) => self.complex(instance, depth)?,
                _ => return Err(fault(&format!("expected the template of a property, found {element}"))),
            };
            if members.iter().any(|other| other.name == member.name) {
                return Err(fault(&format!("two members are called `{}`", member.name)));
            }
            members.push(member);
        }
        let is_quantity = |member: &MemberTemplate| member.holds_quantities();
        if members.iter().any(is_quantity) && !members.iter().all(is_quantity) {
            return Err(fault("it has both properties and quantities, which no set of a model can have"));
        }
        Ok(members)
    }

    fn simple(&mut self, instance: Instance) -> Result<MemberTemplate, Note> {
        let Template { line, name, description, rest } = self.template(instance)?;
        let [template_type, first_type, second_type, enumerators, first_unit, second_unit] = first(rest);
        let stated = item(&template_type).unwrap_or("P_SINGLEVALUE");
        let Some(&(_, kind, measure)) = KINDS.iter().find(|(item, ..)| *item == stated) else {
            return Err(Note { line, message: format!("`{name}` has the unknown template type {stated}") });
        };
        if first_unit != Value::Unset || second_unit != Value::Unset {
            let message = format!("the unit of `{name}` is not used: values are in the units of their model");
            self.notes.push(Note { line, message });
        }
        if kind != Kind::Enumerated && enumerators != Value::Unset {
            self.notes
                .push(Note { line, message: format!("the items of `{name}` are not used, since it is {stated}") });
        }
        let is_used = |it: &Instance| kind == Kind::Enumerated && it.entity_name() == "IFCPROPERTYENUMERATION";
        let listed = enumerators.as_instance().filter(is_used).map(enumeration);
        let (enumeration, type_of_items) = listed.unzip();
        Ok(MemberTemplate {
            line,
            name,
            description,
            kind,
            // The items of an enumeration show their type, and the template may name the enumeration in its place.
            first_type: measure.map(str::to_owned).or(type_of_items.flatten()).or_else(|| text(&first_type)),
            second_type: text(&second_type),
            enumeration,
            usage_name: String::new(),
            parts: Vec::new(),
        })
    }

    fn complex(&mut self, instance: Instance, depth: usize) -> Result<MemberTemplate, Note> {
        let Template { line, name, description, rest } = self.template(instance)?;
        let [usage_name, _, parts] = first(rest);
        Ok(MemberTemplate {
            line,
            usage_name: text(&usage_name).unwrap_or_else(|| name.clone()),
            name,
            description,
            kind: Kind::Complex,
            first_type: None,
            second_type: None,
            enumeration: None,
            parts: self.members(line, parts, depth + 1)?,
        })
    }

    fn template<'m>(&mut self, instance: Instance<'m>) -> Result<Template<'m>, Note> {
        let line = instance.line().unwrap_or(1);
        let mut values = instance.values().map(|(_, value)| value).skip(1).peekable();
        // Three published records lack their owner history, so that their name stands in its place.
        if values.next_if(|owner_history| owner_history.as_str().is_none()).is_none() {
            let message = format!("#{} lacks its second value, which is taken to be `$`", instance.number());
            self.notes.push(Note { line, message });
        }
        let [name, description] = [values.next(), values.next()].map(|value| text(&value?));
        let name = name.ok_or_else(|| Note { line, message: format!("#{} has no name", instance.number()) })?;
        Ok(Template { line, name, description: description.unwrap_or_default(), rest: values.collect() })
    }
}

/// What every template has from `IfcRoot`, and its other values.
struct Template<'m> {
    line: u64,
    name: String,
    description: String,
    rest: Vec<Value<'m>>,
}

/// An `IfcPropertyEnumeration`, and the type of its items.
fn enumeration(instance: Instance) -> (Enumeration, Option<String>) {
    let [name, values] = first(instance.values().map(|(_, value)| value).collect());
    let values = values.into_elements();
    let mut items = Vec::new();
    for item in values.iter().map(|value| text(value).unwrap_or_else(|| value.untyped().to_string())) {
        if !items.contains(&item) {
            items.push(item);
        }
    }
    let ty =
        values.iter().find_map(|value| if let Value::Typed(name, _) = value { Some(name.to_string()) } else { None });
    (Enumeration { name: text(&name).unwrap_or_default(), items }, ty)
}

/// The first values of a record. Those that it lacks are unset.
fn first<const COUNT: usize>(values: Vec<Value>) -> [Value; COUNT] {
    let mut values = values.into_iter();
    std::array::from_fn(|_| values.next().unwrap_or(Value::Unset))
}

/// A string without the blanks around it, unless that leaves nothing.
fn text(value: &Value) -> Option<String> {
    Some(value.as_str()?.trim().to_owned()).filter(|text| !text.is_empty())
}

fn item<'m>(value: &Value<'m>) -> Option<&'m str> {
    if let Value::Enumeration(item) = value { Some(item) } else { None }
}
