//! What views are made of, and the bodies of their accessors.

use super::codec::Decode;
use super::{Entity, Id, SubtypeOf};
use crate::base::{AttributeError, AttributeId, abridged};
use crate::eval::{cell_of, value_of};
use crate::schema::Source;
use crate::schema::tables::EntityId;
use crate::store::{Cell, Instance};

/// What a view is in the end. No function takes `self`, so that none can hide an accessor.
pub trait Wraps<'m> {
    fn wrap(instance: Instance<'m>) -> Self;
    fn unwrap(this: Self) -> Instance<'m>;
}

impl<'m> Wraps<'m> for Instance<'m> {
    #[inline]
    fn wrap(instance: Instance<'m>) -> Self {
        instance
    }

    #[inline]
    fn unwrap(this: Self) -> Instance<'m> {
        this
    }
}

/// Holds for an entity and each of its supertypes. Unlike `SubtypeOf` it does not hold for the entity itself, so a
/// conversion that is bounded by it does not overlap with that of a type into itself.
///
/// Generated code adds the supertypes that do not come through the first one.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a subtype of `{Supertype}`")]
pub trait Below<Supertype> {}

#[diagnostic::do_not_recommend]
impl<E: Entity<Supertype: SubtypeOf<Supertype>>, Supertype> Below<Supertype> for E {}

/// An explicit or derived attribute, for a view's accessor.
#[inline]
pub fn read<'m, T: Decode<'m>>(instance: Instance<'m>, attribute: u32) -> Result<T, AttributeError> {
    let attribute = AttributeId(attribute);
    match T::decode(instance.store, cell(instance, attribute)?) {
        Some(value) => Ok(value),
        None => Err(misfit(instance, attribute)),
    }
}

pub(super) fn cell(instance: Instance, attribute: AttributeId) -> Result<Cell, AttributeError> {
    match instance.member(attribute) {
        Some(member) => cell_of(instance, member),
        None => Err(misfit(instance, attribute)),
    }
}

#[cold]
pub(super) fn misfit(instance: Instance, attribute: AttributeId) -> AttributeError {
    let schema = instance.store.schema;
    let Some(member) = instance.member(attribute) else {
        return instance.attribute_error(schema.attribute(attribute).name, "the instance has no such attribute");
    };
    let found = value_of(instance, member).map_or(String::new(), |value| value.to_string());
    instance.attribute_error(
        member.name,
        format!("expected {}, found {}", schema.describe(member.domain), abridged(&found, 80)),
    )
}

/// The instances in an inverse attribute, in file order.
fn referrers<'m>(instance: Instance<'m>, attribute: AttributeId) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    let inverse = instance.member(attribute).and_then(|member| match member.source {
        Source::Inverse { entity, attribute } => Some(instance.inverse_referrers(entity, attribute, member.domain)),
        _ => None,
    });
    inverse.into_iter().flatten()
}

#[inline]
pub fn inverse<'m, E: Entity>(
    instance: Instance<'m>,
    attribute: u32,
) -> impl Iterator<Item = E::View<'m>> + use<'m, E> {
    let attribute = AttributeId(attribute);
    referrers(instance, attribute).map(E::view)
}

/// An inverse attribute without SET or BAG, which has exactly one instance.
#[inline]
pub fn single_inverse<E: Entity>(instance: Instance<'_>, attribute: u32) -> Result<E::View<'_>, AttributeError> {
    let attribute = AttributeId(attribute);
    only_referrer(instance, attribute).map(E::view)
}

fn only_referrer(instance: Instance<'_>, attribute: AttributeId) -> Result<Instance<'_>, AttributeError> {
    let mut referrers = referrers(instance, attribute);
    referrers.next().filter(|_| referrers.next().is_none()).ok_or_else(|| misfit(instance, attribute))
}

#[inline]
pub fn id_of<E>(instance: Instance) -> Id<E> {
    Id::new(instance.into())
}

/// The first of `entities` that the instance is.
pub fn first_of(instance: Instance, entities: &[EntityId]) -> Option<EntityId> {
    entities.iter().copied().find(|&entity| instance.shape().is_a(entity))
}

/// Declares `View`, the type behind all views of one schema, and `Top`, the supertype of entities that have none.
///
/// Accessors must be declared in the crate of their type, so the runtime cannot have it. One type for each entity
/// would cost rustc a dozen more function bodies for each.
#[doc(hidden)]
#[macro_export]
macro_rules! __views {
    () => {
        /// A `Copy` handle on an instance of `E`. Views are equal and ordered as their instances are.
        #[repr(transparent)]
        pub struct View<'m, E>(pub(super) $crate::Instance<'m>, ::core::marker::PhantomData<fn() -> E>);

        #[doc(hidden)]
        pub enum Top {}

        #[doc(hidden)]
        pub trait Above {
            type View<'m>;
            fn view<'a, 'm>(instance: &'a $crate::Instance<'m>) -> &'a Self::View<'m>;
        }

        impl Above for Top {
            type View<'m> = $crate::Instance<'m>;
            #[inline]
            fn view<'a, 'm>(instance: &'a $crate::Instance<'m>) -> &'a Self::View<'m> {
                instance
            }
        }

        impl<E: $crate::Entity> Above for E {
            type View<'m> = View<'m, E>;
            #[inline]
            fn view<'a, 'm>(instance: &'a $crate::Instance<'m>) -> &'a Self::View<'m> {
                // SAFETY: `View` is a transparent wrapper of `Instance`, and no memory safety rests on its `E`.
                unsafe { &*::core::ptr::from_ref(instance).cast() }
            }
        }

        impl<'m, E: $crate::Entity<Supertype: Above>> ::core::ops::Deref for View<'m, E> {
            type Target = <E::Supertype as Above>::View<'m>;
            #[inline]
            fn deref(&self) -> &Self::Target {
                <E::Supertype as Above>::view(&self.0)
            }
        }

        /// A safe wrapper would be three more functions to compile for each entity, a third of all in IFC 4.3.
        pub(super) const fn rule<E>(
            rule: for<'m> fn(View<'m, E>) -> $crate::Logical,
        ) -> $crate::__private::tables::OnInstance {
            // SAFETY: a transparent wrapper is passed to a function exactly as what it wraps.
            $crate::__private::tables::OnInstance(unsafe { ::core::mem::transmute(rule) })
        }

        impl<E> View<'_, E> {
            /// A reference to this instance that does not borrow the model.
            #[inline]
            pub fn to_id(self) -> $crate::Id<E> {
                $crate::__private::id_of(self.0)
            }
        }

        impl<'m, E> $crate::__private::Wraps<'m> for View<'m, E> {
            #[inline]
            fn wrap(instance: $crate::Instance<'m>) -> Self {
                View(instance, ::core::marker::PhantomData)
            }
            #[inline]
            fn unwrap(this: Self) -> $crate::Instance<'m> {
                this.0
            }
        }

        impl<'m, E: $crate::Entity<Supertype: Above, View<'m> = Self>> $crate::View<'m> for View<'m, E> {
            type Entity = E;
        }

        impl<E> Clone for View<'_, E> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<E> Copy for View<'_, E> {}

        impl<E> ::core::fmt::Debug for View<'_, E> {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, formatter)
            }
        }

        impl<E> PartialEq for View<'_, E> {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<E> Eq for View<'_, E> {}

        impl<E> PartialOrd for View<'_, E> {
            fn partial_cmp(&self, other: &Self) -> Option<::core::cmp::Ordering> {
                Some(Ord::cmp(self, other))
            }
        }

        impl<E> Ord for View<'_, E> {
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                Ord::cmp(&self.0, &other.0)
            }
        }

        impl<E> ::core::hash::Hash for View<'_, E> {
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                ::core::hash::Hash::hash(&self.0, state);
            }
        }

        impl<'m, E> From<View<'m, E>> for $crate::Instance<'m> {
            #[inline]
            fn from(view: View<'m, E>) -> Self {
                view.0
            }
        }

        impl<'m, E> From<View<'m, E>> for $crate::Operand<'m> {
            fn from(view: View<'m, E>) -> Self {
                view.0.to_operand()
            }
        }

        impl<E> From<View<'_, E>> for $crate::InstanceId {
            fn from(view: View<'_, E>) -> Self {
                view.0.into()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<E, T: $crate::__private::Takes<$crate::Id<E>>> $crate::IntoField<T> for View<'_, E> {
            fn into_field(self) -> T {
                T::take(self.to_id())
            }
        }

        $crate::__serialize_views!();
    };
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize_views {
    () => {
        impl<E> $crate::__private::serde::Serialize for View<'_, E> {
            fn serialize<S: $crate::__private::serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::__private::serde::Serialize::serialize(&self.0, serializer)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize_views {
    () => {};
}

/// `subtypes!(Name, [Subtype = id])`, for the enum of an entity's subtypes, and the conversion from their views.
#[doc(hidden)]
#[macro_export]
macro_rules! __subtypes {
    ($name:ident, [$($subtype:ident = $id:literal),* $(,)?] $(,)?) => {
        impl<'m> From<view::$name<'m>> for $name<'m> {
            #[inline]
            fn from(view: view::$name<'m>) -> Self {
                match $crate::__private::first_of(view.0, &[$($id),*]) {
                    $(Some($id) => Self::$subtype($crate::__private::Wraps::wrap(view.0)),)*
                    _ => Self::$name(view),
                }
            }
        }
        impl<'m, _E: $crate::__private::Below<super::$name>> From<super::handle::View<'m, _E>> for view::$name<'m> {
            #[inline]
            fn from(view: super::handle::View<'m, _E>) -> Self {
                $crate::__private::Wraps::wrap(view.0)
            }
        }
    };
}
