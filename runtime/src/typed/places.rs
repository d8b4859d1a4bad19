//! The fields of a plain struct, by their addresses.
//!
//! A struct has one function, which lists those. With safe functions to fill and to list the fields, rustc takes an
//! eighth longer on IFC 4.3.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use super::codec::{Encode, Source};
use super::{Field, Record};

/// The address of a field, and its type.
pub struct Place(*mut (), &'static dyn FieldType);

#[inline]
pub fn place<T: Field>(address: *mut T) -> Place {
    assert!(address.is_aligned(), "a plain struct cannot be packed");
    Place(address.cast(), &PhantomData::<T>)
}

trait FieldType {
    fn pointer(&self, address: *mut ()) -> *mut dyn Encode;

    /// # Safety
    /// `address` is room for a value of this type.
    unsafe fn fill(&self, address: *mut (), source: Source) -> bool;
}

impl<T: Field> FieldType for PhantomData<T> {
    fn pointer(&self, address: *mut ()) -> *mut dyn Encode {
        address.cast::<T>()
    }

    unsafe fn fill(&self, address: *mut (), source: Source) -> bool {
        // SAFETY: the caller's promise.
        source.take(std::convert::identity).map(|value| unsafe { address.cast::<T>().write(value) }).is_some()
    }
}

/// Takes the places of a struct.
pub struct Visitor<'a>(&'a mut dyn FnMut(&[Place]));

/// Shows that a visitor has been given its places.
pub struct Visited(());

impl Visitor<'_> {
    /// # Safety
    /// `places` has each field of the struct in question once, and nothing else.
    pub unsafe fn visit(self, places: &[Place]) -> Visited {
        self.0(places);
        Visited(())
    }
}

pub(super) fn fields_of<R: Record>(record: &R) -> Vec<&dyn Encode> {
    let mut fields = Vec::new();
    // SAFETY: the struct exists for as long as it is borrowed, and its fields are only read.
    unsafe {
        let list = &mut |places: &[Place]| fields.extend(places.iter().map(|it| &*it.1.pointer(it.0)));
        R::places(std::ptr::from_ref(record).cast_mut(), Visitor(list));
    }
    fields
}

/// A struct with a field from each source, or the position of the first field that gets none that fits.
pub(super) fn build<'a, R: Record>(sources: &mut dyn Iterator<Item = Source<'a>>) -> Result<R, usize> {
    let (mut record, mut outcome) = (MaybeUninit::<R>::uninit(), Err(0));
    // SAFETY: the places are the fields of `record`, so it is whole once all of them are filled.
    unsafe {
        R::places(record.as_mut_ptr(), Visitor(&mut |places| outcome = fill_all(places, sources)));
        outcome.map(|()| record.assume_init())
    }
}

/// # Safety
/// Each place is room for a value. All are filled, or none.
unsafe fn fill_all<'a>(places: &[Place], sources: &mut dyn Iterator<Item = Source<'a>>) -> Result<(), usize> {
    for (position, Place(address, ty)) in places.iter().enumerate() {
        // SAFETY: the caller's promise, and the places before this one have been filled.
        unsafe {
            if !sources.next().is_some_and(|source| ty.fill(*address, source)) {
                places[..position].iter().for_each(|Place(address, ty)| ty.pointer(*address).drop_in_place());
                return Err(position);
            }
        }
    }
    Ok(())
}
