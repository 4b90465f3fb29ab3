//! The formats of files. Each gives grids of cells, sheets or a whole scenario.

pub mod counts;
pub mod delimited;
pub mod maps;
mod markdown;
pub mod marks;
pub mod nfg;
pub mod numbered;
mod ods_size;
pub mod preflib;
mod quotes;
pub mod records;
pub mod three_counts;
pub mod tree;
pub mod two_sides;
pub mod typed;
pub mod workbook;
pub mod yaml;
