//! The macros that generated code of format 1 calls, where those of today's format differ.
//!
//! That code has a struct for each view, and derives `Clone` for its plain structs, and more for its selects.

#[doc(hidden)]
#[macro_export]
macro_rules! __entity1 {
    ($name:ident, $id:literal, untyped, $supertypes:tt) => {
        $crate::__entity!($name, $id, untyped, $supertypes);
    };
    ($name:ident, $id:literal, $($first:ident,)? [$($supertype:ident),*]) => {
        impl $crate::Entity for $name {
            type Schema = Schema;
            type View<'m> = view::$name<'m>;
            type Supertype = ();
            type Like = ();
            const ID: u32 = $id;
        }
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __view1 {
    ($name:ident) => {
        $crate::__view1!(@impl $name, $crate::Instance<'m>, 'm);
    };
    ($name:ident, $supertype:ident) => {
        $crate::__view1!(@impl $name, $supertype<'m>, 'm);
    };
    (@impl $name:ident, $inner:ty, $life:lifetime) => {
        impl<$life> $name<$life> {
            /// A reference to this instance that does not borrow the store.
            #[inline]
            pub fn to_id(self) -> $crate::Id<super::$name> {
                $crate::__private::id_of(self.as_instance())
            }
        }
        impl<$life> $crate::__private::Wraps<$life> for $name<$life> {
            #[inline]
            fn wrap(instance: $crate::Instance<$life>) -> Self {
                Self($crate::__private::Wraps::wrap(instance))
            }
            #[inline]
            fn unwrap(this: Self) -> $crate::Instance<$life> {
                $crate::__private::Wraps::unwrap(this.0)
            }
        }
        impl<$life> $crate::View<$life> for $name<$life> {
            type Entity = super::$name;
        }
        impl<$life> ::core::ops::Deref for $name<$life> {
            type Target = $inner;
            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }
        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, formatter)
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __select1 {
    ($name:ident, [$($position:literal: $variant:ident = $kind:ident($id:literal)),*] $(, $opaque:ident)?) => {
        impl $crate::__private::Select for $name {
            type Schema = Schema;
            const MEMBERS: &[$crate::__private::tables::Domain] = &[$($crate::__private::tables::Domain::$kind($id)),*];
            fn make(position: usize, _source: $crate::__private::Source) -> Option<Self> {
                match position {
                    $($position => _source.take(Self::$variant),)*
                    _ => None$(.or(_source.take(Self::$opaque)))?,
                }
            }
            fn variant(this: &Self) -> (usize, &dyn $crate::__private::Encode) {
                match *this {
                    $(Self::$variant(ref value) => ($position, value),)*
                    $(Self::$opaque(ref id) => (<Self as $crate::__private::Select>::MEMBERS.len(), id),)?
                }
            }
        }
        $crate::__select!(@codec $name);
    };
}
