//! All that the commands print, word for word. `cargo insta review` accepts a change.

use crate::harness::Folder;

/// Compares each command's output, standard error marked by `!`, with the snapshot. All must end with `status`.
fn check(name: &str, status: i32, lines: &[&str]) {
    let folder = Folder::new();
    let entry = |line: &&str| {
        let outcome = folder.run(line);
        assert_eq!(outcome.status, status, "{line}: {}", outcome.stderr);
        let marked = |message| format!("! {message}").trim_end().to_owned() + "\n";
        // These come only if planning takes over a second, and so depend on the machine.
        let is_timed =
            |line: &str| line.contains("unless a quicker plan") || line.contains("this may take long");
        let messages: String = outcome.stderr.lines().filter(|line| !is_timed(line)).map(marked).collect();
        format!("$ thincount {line}\n{messages}{}", outcome.stdout)
    };
    let transcript = lines.iter().map(entry).collect::<Vec<_>>().join("\n");
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, transcript);
    });
}

#[test]
fn help() {
    check(
        "help",
        0,
        &["--help", "count --help", "graphlets -h", "packings -h", "triples -h", "merge -h", "info -h"],
    );
}

#[test]
fn notices() {
    check(
        "notices",
        0,
        &[
            "count cycle:3 friends.csv",
            "count cycle:3 friends.csv --quiet",
            "count cycle:3 arcs.txt",
            "count cycle:3 arcs.txt --directed",
            "count cycle:3 triangle.graph --directed",
            "count path:3 arrow.net",
            "count path:3 arrow.net -q",
            "count cycle:3 - < many.g6",
            "count path:4 path:4 --orbits",
            "count path:2 edges:0-1,1-0,1-1",
            "count path:2 c60",
            "packings 1 weights.txt",
            "triples hexagon.txt dominoes.txt hexagon.txt",
        ],
    );
}

#[test]
fn labels_and_weights() {
    check(
        "labels_and_weights",
        0,
        &[
            "count path:Drug-Gene-Disease drugs.csv --labels kinds.csv",
            "count path:Drug-[binds]-*-* drugs.csv --labels kinds.csv --per-pair -q",
            "count path:*-[causes]-* drugs.csv -q",
            "count genes.tve mice.tve drugs.csv --labels kinds.csv",
            "count path:Drug-Gene-Disease drugs.csv --labels kinds.csv --weighted --per-vertex -q",
            "count cycle:all drugs.csv --weighted",
            "count path:2..3 drugs.csv --weighted --directed --per-pair --sum --json -q",
            "count path:2..3 drugs.csv --weighted --directed --per-pair --checkpoint pairs -q",
            "count path:2..3 drugs.csv --weighted --sum --shard 0/1 --out shares -q",
            "merge shares -q",
        ],
    );
    check(
        "labels_and_weights_refused",
        2,
        &[
            "count path:Drug-Gnee drugs.csv --labels kinds.csv -q",
            "count path:A-B friends.csv -q",
            "count path:3-5 genes.tve -q",
            "count path:Drug-Gene drugs.csv --labels kinds.csv --method halves -q",
            "count cycle:3 friends.csv --weighted -q",
            "count cycle:3 petersen --weighted -q",
            "count cycle:3 drugs.csv --per-pair -q",
            "count path:3 drugs.csv --per-pair --method halves -q",
        ],
    );
}

#[test]
fn json() {
    check(
        "json",
        0,
        &[
            "count path:10 complete:100 --json",
            "count cycle:5..6 petersen --json",
            "count path:2 path:2 --per-vertex --json",
            "count path:2 path:2 --per-edge --json",
            "count path:3 path:3 --orbits --json -q",
            "count cycle:3 many.g6 --per-vertex --json -q",
            "packings 3 weights.txt --json -q",
            "packings 2 dominoes.txt --per-set --json -q",
            "triples hexagon.txt hexagon.txt hexagon.txt --json -q",
        ],
    );
}

#[test]
fn info() {
    check(
        "info",
        0,
        &[
            "info friends.csv",
            "info triangle.graph --json",
            "info arcs.txt --directed --json",
            "info many.g6 --json",
            "info matching:3",
            "info weights.txt --sets",
            "info nets.hgr --json",
        ],
    );
}

#[test]
fn bad_operands() {
    check(
        "bad_operands",
        2,
        &[
            "cont cycle:5 petersen",
            "count cycel:5 petersen",
            "count cycel:3..5 petersen",
            "count cycle:5 peterson",
            "count wheel:5 petersen",
            "count cycle petersen",
            "count cycle:5",
            "count cycle:2..4 petersen",
            "count cycle:5..3 petersen",
            "count cycle:3.. petersen",
            "count path:3 cycle:3..5",
            "count path:3 missing.txt",
            "count - - < friends.csv",
            "count path:2 cut.g6",
            "count path:2 sized.txt",
            "count sized.txt friends.csv",
            "graphlets 1 petersen",
            "graphlets 3..5 petersen",
            "graphlets 3 many.g6 --orbits -q",
            "packings -1 dominoes.txt",
            "packings dominoes.txt 2",
            "triples - hexagon.txt /dev/stdin < hexagon.txt",
            "info weights.txt",
        ],
    );
}

#[test]
fn bad_flags() {
    check(
        "bad_flags",
        2,
        &[
            "count path:3 petersen --per-vertx",
            "count path:3 petersen --method serch",
            "count path:3 friends.csv --format metiss",
            "count path:3 petersen --memory lots",
            "count path:3 petersen --timeout 0",
            "count path:3 petersen --triples system",
            "count path:3 petersen --to 1",
            "count path:3 petersen --per-vertex --per-edge",
            "count path:3 petersen --per-vertex --method thirds",
            "count path:3 petersen --header",
            "count path:3 friends.csv --pattern-header",
            "count sized.txt petersen --header --pattern-no-header",
            "count path:3 cycle:4 petersen --from 0",
            "count path:3 friends.csv --from ann -q",
            "count path:3 triangle.graph --from 1 --to 0 -q",
            "count path:3 many.g6 --per-edge -q",
            "count path:3 many.g6 --explain -q",
            "count path:2..3 many.g6 --plot out.svg -q",
            "count path:3 petersen --plot out.svg",
            "count path:2..3 petersen --plot out.png",
            "count path:2..3 petersen --plot nowhere/out.svg",
            "count path:2..3 petersen --plot out.svg --orbits",
            "packings 2 dominoes.txt --triples join --method halves",
            "packings 2 dominoes.txt --plot out.svg",
            "triples hexagon.txt hexagon.txt hexagon.txt --gamma 0.2",
            "triples hexagon.txt hexagon.txt hexagon.txt --method system --gamma 0.7",
            "man --json",
        ],
    );
}

#[test]
fn limits() {
    check(
        "limits",
        3,
        &[
            "count cycle:3..1000000000 petersen",
            "count star:3..500 petersen",
            "count cycle:200 complete:300 --method search",
            "count path:all path:15000",
            "count complete:30000 petersen",
            "count path:3 complete:1000000000",
            "packings 1..50000 dominoes.txt",
            "count path:40 complete:60 --method search --timeout 20ms",
        ],
    );
}
