//! The small graphs that have customary names and numbers. An edge or arc is written as its two ends: `12` is from 1 to 2.

/// Pržulj's graphlets G0 to G29. The vertices are numbered so that the orbits, taken by their least vertices, come in
/// the order of ORCA's 73 columns. Likewise the edge orbits from G1 on, taken by their least edges, are its 68.
#[rustfmt::skip]
pub(super) const GRAPHLETS: [&str; 30] = [
    "01", "01 12", "01 02 12",
    "01 12 23", "01 12 13", "01 02 13 23", "03 12 13 23", "01 02 12 13 23", "01 02 03 12 13 23",
    "01 12 23 34", "02 13 23 34", "01 12 13 14", "02 12 13 23 34", "01 14 23 24 34", "03 12 13 23 34",
    "01 02 13 24 34", "03 12 14 23 34", "03 12 13 23 24 34", "01 02 12 23 24 34", "02 13 14 23 24 34",
    "01 02 13 14 23 24", "01 03 14 23 24 34", "01 02 12 13 14 23 24", "03 12 13 14 23 24 34",
    "01 03 12 13 23 24 34", "01 02 13 14 23 24 34", "03 04 12 13 14 23 24 34",
    "01 02 03 12 14 23 24 34", "01 02 03 12 13 14 23 24 34", "01 02 03 04 12 13 14 23 24 34",
];

/// Holland and Leinhardt's names count the mutual, asymmetric and null pairs.
pub(super) const DYADS: [(&str, &str); 3] = [("null", ""), ("asymmetric", "01"), ("mutual", "01 10")];

/// The letters stand for down, up, cyclic and transitive.
pub(super) const TRIADS: [(&str, &str); 16] = [
    ("003", ""),
    ("012", "01"),
    ("102", "01 10"),
    ("021D", "10 12"),
    ("021U", "01 21"),
    ("021C", "01 12"),
    ("111D", "01 10 21"),
    ("111U", "01 10 12"),
    ("030T", "01 02 12"),
    ("030C", "01 12 20"),
    ("201", "01 10 12 21"),
    ("120D", "02 10 12 20"),
    ("120U", "01 02 20 21"),
    ("120C", "01 02 12 20"),
    ("210", "01 02 12 20 21"),
    ("300", "01 02 10 12 20 21"),
];
