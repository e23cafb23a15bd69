//! Formats that are not read are named, whether a graph or sets are wanted.

use crate::harness::Expect::*;
use crate::harness::{check, family, graph, lines};

#[test]
fn each_is_named_and_no_flag_is_offered() {
    let molecule = "water\n  prog\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n";
    let covering = format!("20 4\n5 6 7 8\n{}", lines(20, |row| format!("2\n1 {}", row % 3 + 2)));
    for (bytes, name) in [
        (&b"\x93NUMPY\x01\0"[..], "NumPy"),
        (b"MATLAB 5.0 MAT-file, Platform", "MATLAB"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\x80\x04\x95\x10", "pickle"),
        (b"15\nc x\np edge 3 2\n\x01\x80\xc0", "binary DIMACS"),
        (molecule.as_bytes(), "SDF"),
        (covering.as_bytes(), "OR-Library"),
        (b"1 a\n2 b\n#\n1 2\n", "TGF"),
        (b"1 -1 2 3 -1 -2\n4 -1 -2\n", "SPMF"),
        (b"!gaf-version: 2.2\nUniProtKB\tP1\tA\tenables\tGO:1\n", "GAF"),
        (b"DL\nN=2\nDATA:\n0 1\n1 0\n", "UCINET"),
        (b"@arcs\n\tlabel\n1 2 0\n", "LGF"),
        (b"NAME : a\nDIMENSION : 2\nNODE_COORD_SECTION\n1 5 6\n", "TSPLIB"),
        (b"p cnf 2 1\n1 -2 0\n", "formula"),
        (b"<?xml version=\"1.0\"?>\n<sbml/>", "\"sbml\""),
        (b"404: Not Found", "failed download"),
        (b"H\tVN:Z:1.0\nS\t1\tACGT\n", "GFA"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
    ] {
        for error in
            [graph("", bytes).unwrap_err(), family("", bytes).unwrap_err()].map(|error| error.to_string())
        {
            assert!(error.contains(name) && !error.contains("--"), "{name}: {error}");
        }
    }
}

#[test]
fn graphs_and_sets_are_not_taken_for_each_other() {
    check(&[
        ("", "[[0, 1], [1, 2]]\n", Invalid("nested lists")),
        ("--no-header", "edge(1,2).\nedge(2,3).\n", Ambiguous("program text")),
        ("--no-header", "g.add_edge(1, 2)\ng.add_edge(2, 3)\n", Ambiguous("program text")),
        ("", "0 0 1 2 3 3 4 5 6 7\n1 2 2 3 4 5 5 6 7 8\n", Ambiguous("each column may be an edge")),
        ("", "@nodes_hq @ann\n@ann @bob\n", Reads("@ann-@nodes_hq @ann-@bob")),
        ("--format=hmetis", "1 2\n1 2\n", Invalid("does not hold a graph")),
        ("s.gmt", "s\tna\ta\n", Invalid("but sets")),
        ("", "p hs 2 1\n1 2\n", Invalid("but sets")),
        ("--sets", "graph { a -- b }", Invalid("dot")),
        ("--sets", "a pp b\n", Invalid("sif")),
        ("--sets", "t 1 0\nv 0 0\n", Invalid("tve")),
        ("--sets", "{\"a\", \"b\"}\n", Reads("a+b")),
        ("--sets --bipartite", "a b\n", Invalid("for graphs")),
    ]);
}
