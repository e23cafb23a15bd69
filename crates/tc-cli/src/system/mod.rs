//! What differs between operating systems and builds.

mod process;

pub(crate) use self::process::{
    address_space_left, cores, keep_blas_on_one_thread, resident_memory, stdout_is_closed,
};
