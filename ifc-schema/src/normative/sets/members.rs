//! The properties and quantities of a standard set.

use express_runtime::Schema;
use express_runtime::reflect::{TypeInfo, TypeKind};
use express_support::suggestion::closest;

use super::{amendments, report};
use crate::normative::Judge;
use crate::normative::wording::{Quoted, brief, listed, one_of};
use crate::sets::{MemberTemplate, SetTemplate};
use crate::vocabulary::{IfcProperty, IfcPropertyEnumeratedValue, IfcPropertySingleValue};
use crate::{Instance, Value, read};

pub fn check<'m>(
    judge: &mut Judge<'m>,
    set: Instance<'m>,
    template: &SetTemplate,
    members: impl Iterator<Item = Instance<'m>>,
) {
    let mut strangers = Vec::new();
    for member in members {
        let Some(wanted) = template.member(name_of(member)) else {
            strangers.push(member);
            continue;
        };
        if let Some(fault) = fault_of(judge, member, template, wanted) {
            report(judge, &[set, member], &format!("its member {} {fault}", wanted.name()));
        }
    }
    if !strangers.is_empty() {
        let with_hint = |&member: &Instance| {
            let name = Quoted(Some(name_of(member)));
            match closest(name_of(member), template.members().iter().map(MemberTemplate::name)) {
                Some(near) => format!("{name} (the nearest is {near})"),
                None => name.to_string(),
            }
        };
        let message = format!("it has {}, which the standard set lacks", listed(strangers.iter().map(with_hint)));
        report(judge, &[&[set], &strangers[..]].concat(), &message);
    }
}

fn name_of(member: Instance<'_>) -> &str {
    read::text(member, IfcProperty::Name).unwrap_or("")
}

fn fault_of(judge: &Judge, member: Instance, set: &SetTemplate, template: &MemberTemplate) -> Option<String> {
    if let Some(entity) = template.entity().filter(|entity| !member.is_a(entity)) {
        return Some(format!("is an {}, and must be an {entity}", member.entity_name()));
    }
    match member.entity_name() {
        IfcPropertySingleValue => {
            let (value, wanted) = (read::value(member, IfcPropertySingleValue::NominalValue), template.value_type()?);
            let fits = is_defined_as(judge.model.schema(), read::type_name(&value)?, wanted);
            (!fits).then(|| format!("is {}, and must be an {wanted}", brief(value)))
        }
        IfcPropertyEnumeratedValue if !template.items().is_empty() => {
            let is_item =
                |text| template.items().contains(&text) || amendments::is_item(judge.release, set, template, text);
            let values = read::value(member, IfcPropertyEnumeratedValue::EnumerationValues).into_elements();
            let stranger: &Value = values.iter().find(|value| !value.as_str().is_some_and(is_item))?;
            Some(format!("has {}, and must have {}", brief(stranger.untyped()), one_of(template.items())))
        }
        _ => None,
    }
}

/// Whether a type is the wanted one, or is defined as that, as a positive length is as a length.
fn is_defined_as(schema: &'static Schema, found: &str, wanted: &str) -> bool {
    let underlying = |ty: &TypeInfo| if let TypeKind::Defined(next) = ty.kind() { Some(next) } else { None };
    found == wanted || std::iter::successors(schema.find_type(found), underlying).any(|ty| ty.name() == Some(wanted))
}
