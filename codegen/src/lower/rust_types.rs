//! The Rust types of fields and accessors.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Plan;

impl Plan<'_> {
    /// The type of the field for an explicit attribute.
    pub fn field_type(&self, id: AttributeId) -> TokenStream {
        optional(self[id].is_optional(), self.owned_type(self.stored_type(id)))
    }

    /// The type of a value in a field.
    pub fn owned_type(&self, ty: Type) -> TokenStream {
        match ty {
            Type::Integer => quote!(i64),
            Type::Real(_) | Type::Number => quote!(f64),
            Type::Boolean => quote!(bool),
            Type::Logical => quote!(Logical),
            Type::String(_) => quote!(String),
            Type::Binary(_) => quote!(Binary),
            Type::Generic => quote!(OwnedValue),
            Type::GenericEntity => quote!(InstanceId),
            Type::Entity(id) => {
                let name = self.names.entity(id);
                quote!(Id<#name>)
            }
            Type::Defined(id) => self.names.defined(id).into_token_stream(),
            Type::Aggregate(id) => vector(self[id].optional, self.owned_type(self[id].element)),
        }
    }

    /// The type that an accessor gives: without newtypes, and borrowed where it can be. `views` is the path to the
    /// module of views.
    pub fn borrowed_type(&self, ty: Type, views: &TokenStream) -> TokenStream {
        match self.base(ty) {
            Type::String(_) => quote!(&'m str),
            Type::Generic => quote!(Value<'m>),
            Type::Entity(id) if self.selection.entities.contains(&id) => {
                let name = self.names.entity(id);
                quote!(#views #name<'m>)
            }
            Type::Entity(_) | Type::GenericEntity => quote!(Instance<'m>),
            Type::Aggregate(id) => vector(self[id].optional, self.borrowed_type(self[id].element, views)),
            Type::Defined(id) if !self.selection.types.contains(&id) => quote!(Value<'m>),
            other => self.owned_type(other),
        }
    }

    /// Whether an attribute of this type has a second accessor, which gives the [`lent_type`](Self::lent_type).
    pub fn can_be_lent(&self, ty: Type) -> bool {
        self.aggregate(ty).is_some() || self.leads_to_instances(ty)
    }

    /// Like `borrowed_type` in the module of views, but aggregates, and selects of instances, stay in the model.
    pub fn lent_type(&self, ty: Type) -> TokenStream {
        if let Some(aggregate) = self.aggregate(ty) {
            let element = optional(aggregate.optional, self.lent_type(aggregate.element));
            return quote!(rt::List<'m, #element>);
        }
        let borrowed = self.borrowed_type(ty, &TokenStream::new());
        if self.leads_to_instances(ty) { quote!(rt::Selected<'m, #borrowed>) } else { borrowed }
    }

    /// Whether it is a select with an enum, and a value of it can refer to an instance.
    fn leads_to_instances(&self, ty: Type) -> bool {
        if !self.select(ty).is_some_and(|id| self.selection.types.contains(&id)) {
            return false;
        }
        let leaves = self.unit.leaves(ty);
        (leaves.is_empty() && self.options.is_partial()) || leaves.into_iter().any(|leaf| self.may_hold_instance(leaf))
    }

    /// The type of an attribute's stored values. A file names the member of a select even where a redeclaration
    /// leaves only that one, so the select stays.
    pub fn stored_type(&self, id: AttributeId) -> Type {
        let own = self[id].ty;
        let root = self[self[id].root].ty;
        let was_select = self.select(self.innermost_element(root)).is_some();
        let element = self.innermost_element(own);
        let is_plain_value = self.select(element).is_none() && !matches!(self.base(element), Type::Entity(_));
        if was_select && is_plain_value { root } else { own }
    }

    /// The type inside all levels of aggregates, also where defined types name them.
    fn innermost_element(&self, mut ty: Type) -> Type {
        while let Some(aggregate) = self.aggregate(ty) {
            ty = aggregate.element;
        }
        ty
    }
}

fn vector(is_sparse: bool, element: TokenStream) -> TokenStream {
    let element = optional(is_sparse, element);
    quote!(Vec<#element>)
}

pub fn optional(is_optional: bool, ty: TokenStream) -> TokenStream {
    if is_optional { quote!(Option<#ty>) } else { ty }
}
