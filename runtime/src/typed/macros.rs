//! The trait impls that every generated type needs. As macros they keep generated files short and quick to print.
//!
//! Each expects the generated marker `Schema` and the static `SCHEMA` to be in scope.

/// `entity!(Name, id, FirstSupertype, [supertypes])`, with `untyped` in place of the first if it has no view.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    ($name:ident, $id:literal, untyped, [$($supertype:ident),*]) => {
        $crate::__entity!(@impl $name, $id, $crate::Instance<'m>, 'm, |it| it, [$($supertype),*]);
    };
    ($name:ident, $id:literal, []) => {
        $crate::__entity!(@impl $name, $id, view::$name<'m>, 'm, |it| view::$name(it), []);
    };
    ($name:ident, $id:literal, $first:ident, [$($supertype:ident),*]) => {
        $crate::__entity!(
            @impl $name, $id, view::$name<'m>, 'm, |it| view::$name(<$first as $crate::Entity>::view(it)), [$($supertype),*]
        );
    };
    (@impl $name:ident, $id:literal, $view:ty, $life:lifetime, |$instance:ident| $wrap:expr, [$($supertype:ident),*]) => {
        impl $crate::__private::Sealed for $name {}
        impl $crate::Entity for $name {
            type Schema = Schema;
            type View<$life> = $view;
            const ID: u32 = $id;
            #[inline]
            fn view($instance: $crate::Instance<'_>) -> Self::View<'_> {
                $wrap
            }
        }
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
    };
}

/// `record!(Name { fields })`.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($name:ident, [$($field:ident),*]) => {
        impl $crate::Record for $name {
            #[inline]
            #[allow(irrefutable_let_patterns)]
            fn read(_reader: &mut $crate::__private::Reader) -> Option<Self> {
                // One way out, since each `?` would have rustc check the drop of every field before it.
                let ($(Some($field),)*) = ($(_reader.field(stringify!($field)),)*) else { return None };
                Some(Self { $($field),* })
            }
            #[inline]
            fn with_fields(&self, visit: &mut dyn FnMut(&[&dyn $crate::__private::Encode])) {
                visit(&[$(&self.$field),*])
            }
        }
        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::records_equal(self, other)
            }
        }
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_record(formatter, stringify!($name $($field)*), self)
            }
        }
    };
}

/// `view!(Name, FirstSupertype)`, or `view!(Name)` for an entity without one.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    ($name:ident) => {
        $crate::__view!(@impl $name, $crate::Instance<'m>, 'm);
    };
    ($name:ident, $supertype:ident) => {
        $crate::__view!(@impl $name, $supertype<'m>, 'm);
    };
    (@impl $name:ident, $inner:ty, $life:lifetime) => {
        impl<$life> $name<$life> {
            /// A reference to this instance that does not borrow the store.
            #[inline]
            pub fn to_id(self) -> $crate::Id<super::$name> {
                $crate::__private::id_of(self.as_instance())
            }
        }
        impl $crate::__private::Sealed for $name<'_> {}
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

/// `newtype!(Name, Inner, OtherSources)`, and `newtype!(Display for Name)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    (Display for $name:ident) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, formatter)
            }
        }
    };
    ($name:ident, $inner:ty $(, $from:ty)*) => {
        impl<'m> $crate::__private::Decode<'m> for $name {
            #[inline]
            fn decode(store: &'m $crate::__private::Store, cell: $crate::__private::Cell) -> Option<Self> {
                <$inner as $crate::__private::Decode>::decode(store, cell).map(Self)
            }
        }
        impl $crate::__private::Encode for $name {
            #[inline]
            fn encode(&self) -> $crate::OwnedValue {
                $crate::__private::Encode::encode(&self.0)
            }
        }
        impl ::core::ops::Deref for $name {
            type Target = $inner;
            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }
        impl From<$inner> for $name {
            #[inline]
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }
        $(impl From<$from> for $name {
            #[inline]
            fn from(value: $from) -> Self {
                Self(value.into())
            }
        })*
    };
}

/// `enumeration!(Name, id, [Variants])`.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident, $id:literal, [$($variant:ident),*]) => {
        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The item's name in capitals, as files have it.
            #[inline]
            pub fn as_str(self) -> &'static str {
                $crate::__private::item_name(&SCHEMA, $id, $crate::__private::Enumeration::position(self))
            }
        }
        impl $crate::__private::Enumeration for $name {
            type Schema = Schema;
            const ID: u16 = $id;
            #[inline]
            fn position(self) -> usize {
                $crate::__enumeration!(@position self $($variant)*)
            }
        }
        impl<'m> $crate::__private::Decode<'m> for $name {
            #[inline]
            fn decode(store: &'m $crate::__private::Store, cell: $crate::__private::Cell) -> Option<Self> {
                Self::ALL.get($crate::__private::item_position(store, cell, $id)?).copied()
            }
        }
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad(self.as_str())
            }
        }
    };
    (@position $value:ident) => { match $value {} };
    (@position $value:ident $($variant:ident)+) => { $value as usize };
}

/// `select!(Name, [position: Variant = Domain(id)], OpaqueVariant)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    ($name:ident, [$($position:literal: $variant:ident = $kind:ident($id:literal)),*] $(, $opaque:ident)?) => {
        impl<'m> $crate::__private::Decode<'m> for $name {
            #[inline]
            fn decode(store: &'m $crate::__private::Store, cell: $crate::__private::Cell) -> Option<Self> {
                match $crate::__private::choose(store, cell, &[$($crate::__private::tables::Domain::$kind($id)),*])? {
                    $(($position, cell) => Some(Self::$variant($crate::__private::Decode::decode(store, cell)?)),)*
                    $((_, cell) if SCHEMA.is_partial() => Some(Self::$opaque($crate::__private::Decode::decode(store, cell)?)),)?
                    _ => None,
                }
            }
        }
        impl $crate::__private::Encode for $name {
            #[inline]
            fn encode(&self) -> $crate::OwnedValue {
                match *self {
                    $(Self::$variant(ref value) => $crate::__private::chosen(&SCHEMA, $crate::__private::tables::Domain::$kind($id), value),)*
                    $(Self::$opaque(id) => $crate::OwnedValue::Reference(id),)?
                }
            }
        }
    };
}
