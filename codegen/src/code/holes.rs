//! Rules that differ only in the entities, attributes and items that they name can share one body.

use proc_macro2::TokenStream;
use quote::quote;

use super::Body;

/// A constant that a rule names.
pub(crate) struct Hole {
    pub name: String,
    pub ty: TokenStream,
    pub value: TokenStream,
    /// The value as text, for comparing.
    pub key: String,
}

#[derive(Default)]
pub(crate) struct Holes {
    pub found: Vec<Hole>,
    /// Which of them are parameters. While that is not known, all are.
    pub open: Option<Vec<bool>>,
}

impl Body<'_> {
    /// The parameter that stands for a constant, if the body is a shared one and the constant varies.
    pub(super) fn hole(
        &mut self,
        name: &str,
        ty: impl FnOnce() -> TokenStream,
        value: &TokenStream,
    ) -> Option<TokenStream> {
        let (holes, key) = (self.holes.as_ref()?, value.to_string());
        let position = holes.found.iter().position(|hole| hole.key == key);
        let is_open = holes.open.as_ref().is_none_or(|open| open[position.unwrap_or(holes.found.len())]);
        let name = match position {
            Some(position) => holes.found[position].name.clone(),
            None => {
                let name = if is_open { self.fresh_for_good(name) } else { String::new() };
                self.holes.as_mut()?.found.push(Hole { name: name.clone(), ty: ty(), value: value.clone(), key });
                name
            }
        };
        is_open.then(|| crate::names::ident(&name)).map(|name| quote!(#name))
    }
}
