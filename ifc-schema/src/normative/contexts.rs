//! The contexts of representations.

use super::wording::{Quoted, one_of, suggestion};
use super::{Judge, representations};
use crate::read;
use crate::vocabulary::{
    IfcContext, IfcGeometricRepresentationContext, IfcGeometricRepresentationSubContext, IfcProject,
    IfcRepresentationContext, Release,
};

const KINDS: [&str; 3] = ["Model", "Plan", "NotDefined"];

pub fn are_geometric(judge: &mut Judge) {
    let projects = judge.all(if judge.release == Release::Ifc2x3 { IfcProject } else { IfcContext });
    let contexts_of = |project| read::targets(project, IfcProject::RepresentationContexts);
    // A library needs no context of its own.
    if let Some(first) = projects.clone().next()
        && projects.clone().flat_map(contexts_of).next().is_none()
    {
        judge.report(&[first], format_args!("it has no {IfcGeometricRepresentationContext}"));
    }
    for project in projects {
        for context in contexts_of(project) {
            let kind = read::text(context, IfcRepresentationContext::ContextType);
            if !context.is_a(IfcGeometricRepresentationContext) {
                let message = format_args!("its context {context:?} is no {IfcGeometricRepresentationContext}");
                judge.report(&[project, context], message);
            } else if !kind.is_some_and(|kind| KINDS.contains(&kind)) {
                let (found, wanted) = (Quoted(kind), one_of(&KINDS));
                let message = format_args!("the type of its context {context:?} is {found}, and must be {wanted}");
                judge.report(&[project, context], message);
            }
        }
    }
}

pub fn have_subcontexts(judge: &mut Judge) {
    for context in judge.exactly(IfcGeometricRepresentationContext) {
        if read::referrers(context, IfcGeometricRepresentationSubContext::ParentContext).next().is_none() {
            judge.report(&[context], format_args!("it has no subcontext, such as one for Body"));
        }
    }
    let identifiers = representations::identifiers_in(judge.release);
    for context in judge.all(IfcGeometricRepresentationSubContext) {
        let found = read::text(context, IfcRepresentationContext::ContextIdentifier);
        if !found.is_some_and(|it| identifiers.contains(&it)) {
            let advice = suggestion(found.unwrap_or(""), &identifiers);
            judge.report(&[context], format_args!("its identifier is {}, and {advice}", Quoted(found)));
        }
    }
}
