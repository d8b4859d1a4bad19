//! The `use` item of a module that holds compiled code.

use proc_macro2::TokenStream;
use quote::quote;

use crate::code::Symbols;
use crate::lower::Plan;

/// The `use` for the defined types that code has named since the last call. `root` leads to the bindings' root.
pub(super) fn take(plan: &Plan, symbols: &mut Symbols, root: TokenStream) -> TokenStream {
    let names: Vec<_> = std::mem::take(&mut symbols.imports).into_iter().map(|id| plan.names.defined(id)).collect();
    match &names[..] {
        [] => TokenStream::new(),
        [name] => quote!(use #root::#name;),
        _ => quote!(use #root::{#(#names),*};),
    }
}
