//! The examples at the end of each command's help. A line that is not indented is a heading.

macro_rules! examples {
    () => {
        "\
Examples:
  thincount count cycle:5 petersen            Pentagons in the Petersen graph
  thincount count cycle:3..8 network.csv      Cycles of each length
  thincount graphlets 5 network.csv           Every graph on up to 5 vertices
  thincount packings 1..6 sets.txt            Choices of 1 to 6 disjoint sets
  thincount info network.csv                  How a file is read
  thincount count --help                      All about one command"
    };
}

pub(super) const EXAMPLES: &str = examples!();

pub(super) const EXAMPLES_AND_STATUSES: &str = concat!(
    examples!(),
    "

Exit status:
  0    Done, or the reader of the output has gone
  1    An internal check failed
  2    Bad input or usage
  3    Over a limit, such as --memory or --timeout
  130  Interrupted"
);

pub(super) const COUNT: &str = "\
Generators, with vertices named from 0:
  path:K  cycle:K  complete:K          On K vertices
  matching:K  star:K                   With K edges
  bipartite:AxB                        Complete bipartite
  grid:AxB[xC]  torus:AxB[xC]          Lattices
  hypercube:D  petersen  c60           Well-known graphs
  gnp:N:P:SEED  ba:N:M:SEED            Erdos-Renyi, Barabasi-Albert
  edges:0-1,1-2,2-0                    These edges
  triangle square wedge claw diamond   Small patterns
  In a PATTERN, K or D may be a range or a list: cycle:3..10, path:4,6,8
  path:all, cycle:all, matching:all and complete:all are every size in the HOST

Examples:
  thincount count path:9 torus:100x100
  thincount count cycle:4,6,8 code.alist --plot cycles.svg
  thincount count complete:3 star:3 friends.csv --per-vertex
  thincount count path:2..6 roads.gml --from Oslo --to Bergen
  thincount count path:all grid:9x9 --from 0 --to 80 --sum
  thincount count cycle:2..5 foodweb.txt --directed
  thincount count cycle:10 network.csv --checkpoint cycles.work
  geng -c 6 | thincount count cycle:6 -";

pub(super) const GRAPHLETS: &str = "\
Examples:
  thincount graphlets 5 network.csv --plot graphlets.svg
  thincount graphlets 5 network.csv --orbits
  thincount graphlets 4 network.csv --orbits --per-edge
  thincount graphlets 4 foodweb.txt --directed
  thincount graphlets 3 foodweb.txt --directed --full";

pub(super) const PACKINGS: &str = "\
Examples:
  thincount packings 3 sets.txt
  thincount packings 1..6 sets.txt --plot packings.svg
  thincount packings all sets.txt --sum
  thincount packings 3 sets.txt --per-set
  thincount packings 6 sets.txt --method thirds --triples system";

pub(super) const TRIPLES: &str = "\
Examples:
  thincount triples f.txt g.txt h.txt
  thincount triples f.txt f.txt f.txt --explain
  thincount triples f.txt g.txt h.txt --method system --gamma 0.25";

pub(super) const MERGE: &str = "\
Examples:
  mpirun -n 16 thincount count cycle:10 network.csv --shard auto --out shares
  thincount merge shares";

pub(super) const INFO: &str = "\
Examples:
  thincount info network.csv --columns from,to
  thincount info sets.txt --sets
  thincount info torus:10x10 --json";

pub(super) const COMPLETIONS: &str = "\
Examples:
  thincount completions bash > ~/.local/share/bash-completion/completions/thincount
  thincount completions fish > ~/.config/fish/completions/thincount.fish
  thincount completions zsh > ~/.zfunc/_thincount";

pub(super) const MAN: &str = "\
Examples:
  thincount man | man -l -
  thincount man > ~/.local/share/man/man1/thincount.1";
