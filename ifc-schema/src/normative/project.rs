//! The file as a whole, and its project.

use express_runtime::{Faults, Header};

use super::Judge;
use super::wording::{Named, Quoted, named, one_of};
use crate::vocabulary::{
    IfcActor, IfcControl, IfcGroup, IfcProcess, IfcProject, IfcProjectLibrary, IfcPropertySetTemplate, IfcRelDeclares,
    IfcResource, IfcRoot, IfcTypeObject, position, spelling,
};
use crate::{GlobalId, read};

const DECLARABLE: [&str; 8] =
    [IfcActor, IfcControl, IfcGroup, IfcProcess, IfcProjectLibrary, IfcPropertySetTemplate, IfcResource, IfcTypeObject];

pub fn release_is_official(header: &Header, faults: &mut Faults) {
    let found = header.schemas.first().map(String::as_str);
    let official = spelling::OFFICIAL_SCHEMAS;
    if !found.is_some_and(|name| official.iter().any(|it| it.eq_ignore_ascii_case(name))) {
        faults.report(&[], format_args!("FILE_SCHEMA is {}, and must be {}", Quoted(found), one_of(&official)));
    }
}

pub fn is_single(judge: &mut Judge) {
    let projects = Vec::from_iter(judge.all(IfcProject));
    match &projects[..] {
        [] => judge.report(&[], format_args!("the model has no {IfcProject}")),
        [_] => {}
        [_, others @ ..] => judge.report(&projects, format_args!("the model also has {}", named(others))),
    }
}

pub fn declares_no_products(judge: &mut Judge) {
    for project in judge.all(IfcProject) {
        for link in read::referrers(project, IfcRelDeclares::RelatingContext) {
            let declared = read::targets(link, IfcRelDeclares::RelatedDefinitions);
            for thing in declared.filter(|&thing| !read::is_any(thing, &DECLARABLE)) {
                let message = format_args!("it declares {}, which is no {}", Named(thing), one_of(&DECLARABLE));
                judge.report(&[project, thing], message);
            }
        }
    }
}

pub fn global_ids_are_well_formed(judge: &mut Judge) {
    for rooted in judge.all(IfcRoot) {
        let Some(id) = read::value_at(rooted, position::GLOBAL_ID).as_str() else { continue };
        if id.parse::<GlobalId>().is_ok() {
            continue;
        }
        let stranger = id.chars().find(|&it| !it.is_ascii_alphanumeric() && it != '_' && it != '$');
        let fault = match (stranger, id.len()) {
            (Some(stranger), _) => format!("has {stranger:?}, and may have only 0-9, A-Z, a-z, _ and $"),
            (None, crate::global_id::LENGTH) => "must begin with 0, 1, 2 or 3".to_owned(),
            (None, length) => format!("has the length {length}, not 22"),
        };
        judge.report(&[rooted], format_args!("its GlobalId {} {fault}", Quoted(Some(id))));
    }
}
