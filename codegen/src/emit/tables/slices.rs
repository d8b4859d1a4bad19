//! Slice literals, of which the tables mostly consist.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::names::ident;

/// The literal `&[...]`.
pub(super) fn slice(elements: impl IntoIterator<Item = impl ToTokens>) -> TokenStream {
    let elements = elements.into_iter();
    quote!(&[#(#elements),*])
}

/// The call `.method(&[...])`, or nothing if there are no elements.
pub(super) fn call_unless_empty(
    method: &str,
    elements: impl IntoIterator<Item = impl ToTokens>,
) -> Option<TokenStream> {
    let mut elements = elements.into_iter().peekable();
    elements.peek()?;
    let method = ident(method);
    let elements = slice(elements);
    Some(quote!(.#method(#elements)))
}
