//! Sums that each thread keeps for itself.

/// Declares a struct of numbers that are added field by field.
macro_rules! sums {
    ($(#[$about:meta])* struct $name:ident { $($(#[$note:meta])* $field:ident: $number:ty,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Default)]
        pub(super) struct $name {
            $($(#[$note])* pub(super) $field: $number,)+
        }

        impl std::ops::AddAssign for $name {
            #[inline]
            fn add_assign(&mut self, other: Self) {
                $(self.$field += other.$field;)+
            }
        }
    };
}
pub(super) use sums;

/// Adds one thread's sums to another's.
pub(super) fn add_all<T: std::ops::AddAssign + Copy>(sums: &mut [T], others: &[T]) {
    sums.iter_mut().zip(others).for_each(|(sum, &other)| *sum += other);
}
