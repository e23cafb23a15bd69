//! The readers, from outside. Most tests are tables of texts for [`check`](harness::check).

mod advice;
#[cfg(all(feature = "archives", feature = "compression"))]
mod archives;
mod attributes;
mod edge_lists;
mod encodings;
mod field_formats;
mod foreign;
mod harness;
#[cfg(feature = "json")]
mod json;
mod matrices;
mod mutations;
mod round_trips;
mod set_files;
mod specified_formats;
mod streams;
mod wide_tables;
mod writers;
