//! Labels and weights.

use tc_formats::{Input, read_labels};

use crate::harness::Expect::*;
use crate::harness::{check, graph, graph_items, prepare};

const GRAPHML: &str = r#"<graphml>
<key id="d0" for="node" attr.name="club"><default>Hi</default></key>
<key id="d1" for="edge" attr.name="weight"/><key id="d2" for="edge" attr.name="kind"/>
<graph edgedefault="undirected"><node id="a"><data key="d0"> R&amp;D </data></node><node id="b"/><node id="c"/>
<edge source="a" target="b"><data key="d1">2.50</data><data key="d2">road</data></edge>
<edge source="b" target="c"><data key="d1">-1e2</data></edge></graph></graphml>"#;

const GEXF: &str = r#"<gexf><graph><attributes class="node"><attribute id="0" title="type"/></attributes>
<nodes><node id="1" label="a"><attvalues><attvalue for="0" value="X"/></attvalues></node><node id="2" label="b"/></nodes>
<edges><edge source="1" target="2" type="directed" weight="3"/>
<edge source="2" target="1" type="directed" kind="r"/></edges></graph></gexf>"#;

const GML: &str = "graph [ node [ label \"z\" club \"B\" ] node [ id 1 label \"a\" club \"A\" ]\n\
                   node [ id 2 label \"b\" club \"B\" ]\nedge [ source 1 target 2 value 7 ] ]";

const JSON: &str = r#"{"nodes": [{"id": "a", "type": "X"}, {"id": "b", "type": 2}],
"links": [{"source": "a", "target": "b", "weight": 0.1, "attributes": {"relation": "r"}}]}"#;

#[test]
fn labels_come_from_each_format() {
    check(&[
        ("--labelled", "t 2 1\nv 0 5 1\nv 1 6 1\ne 0 1 9\n", Reads("0/5-1/6~9")),
        ("", "t 2 1\nv 0 5 1\nv 1 6 1\ne 0 1 9\n", Reads("0-1")),
        ("--labelled --format=lad", "2\n5 1 1 9\n6 0\n", Reads("0/5-1/6~9")),
        ("--labelled", GRAPHML, Reads("a/R&D-b/Hi~road b/Hi-c/Hi")),
        ("--labelled --arcs", GEXF, Reads("a/X>b b>a/X~r")),
        ("--vertex-label=club", GML, Reads("a/A-b/B z/B")),
        ("--vertex-label=clb", GML, Invalid("only \"label\", \"club\"")),
        ("--labelled", JSON, Reads("a/X-b/2~r")),
        ("--labelled", "a pp b c\nb pd a\n", Reads("a-b~pd~pp a-c~pp")),
        ("--labelled", "from,to,relation,note\na,b,r,x\nb,c,*,y\n", Reads("a-b~r b-c")),
        ("--labelled", "a pp b\nb pp c\n", Says("edge labels from \"relation\"")),
        ("--labelled", "from,to,kind\na,b,Road\nb,c,road\n", Says("are different labels")),
        ("--labelled --columns=1,3", "a binds b\nb treats c\n", Reads("a-b~binds b-c~treats")),
        ("--vertex-label=s,t", "from,to,s,t\na,b,X,Y\nb,c,Y,X\n", Reads("a/X-b/Y b/Y-c/X")),
        ("--vertex-label=3,4", "from,to,s,t\na,b,X,Y\nb,c,Z,X\n", Invalid("\"b\" is labelled both")),
        ("--vertex-label=s", "from,to,s\na,b,X\n", Invalid("two columns")),
    ]);
}

#[test]
fn weights_come_from_each_format() {
    check(&[
        ("--weighted", GRAPHML, Reads("a-b=2.5 b-c=-100")),
        ("--weighted --arcs", GEXF, Reads("a>b=3 b>a=1")),
        ("--weighted", GML, Reads("a-b=7 z")),
        ("--weighted", JSON, Reads("a-b=0.1")),
        ("--weighted --format=metis", "3 2 1\n2 5\n1 5 3 7\n2 7\n", Reads("1-2=5 2-3=7")),
        ("--weighted --arcs", "p sp 2 2\na 1 2 4\na 2 1 6\n", Reads("1>2=4 2>1=6")),
        (
            "--weighted --arcs",
            "*Vertices 3\n*Edges\n1 2 0.5 c Red\n*Arcs\n2 3 4\n",
            Reads("1>2=0.5 2>1=0.5 2>3=4"),
        ),
        ("--weighted --arcs", "*Vertices 2\n*Matrix\n0 3\n-4 0\n", Reads("1>2=3 2>1=-4")),
        (
            "--weighted --arcs",
            "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 1.5D1\n",
            Reads("1>2=-15 2>1=15"),
        ),
        (
            "--weighted",
            "%%MatrixMarket matrix coordinate complex symmetric\n2 2 1\n2 1 1 2\n",
            Invalid("line 3"),
        ),
        ("--weighted --bipartite --format=matrix", "1 -2\n0 4\n", Reads("c1-r1=1 c2-r1=-2 c2-r2=4")),
        ("--weighted --arcs", ",b,a\na,2,0\nb,0,3\n", Reads("a>b=2 b>a=3")),
        ("--weighted --format=lgl", "# a\nb 2\n", Reads("a-b=2")),
        ("--weighted", "graph { a -- b [weight=2] }", Invalid("no weights")),
    ]);
}

#[test]
fn the_column_of_weights_is_named_or_alone() {
    check(&[
        ("--weighted", "a b 2\nb c -18446744073709551617\n", Reads("a-b=2 b-c=-18446744073709551617")),
        ("--weighted", "from;to;year;Weight\na;b;1999;0,5\n", Reads("a-b=0.5")),
        ("--weighted", "from;to;w\na;b;0,5\nb;c;1,250\n", Reads("a-b=0.5 b-c=1.25")),
        ("--weighted", "from;to;w\na;b;0,5\nb;c;1.250\n", Invalid("line 3")),
        ("--weighted", "from,to,score\na,b,3\n", Says("weights from \"score\"")),
        ("--weighted", "from,to,year\na,b,1999\n", Ambiguous("--weight")),
        ("--weighted", "a b 2 7\nb c 3 8\n", Ambiguous("column 3, column 4")),
        ("--weight=4", "a b 2 7\nb c 3 8\n", Reads("a-b=7 b-c=8")),
        ("--weight=km", "from,to,weight,km\na,b,1,9\n", Reads("a-b=9")),
        ("--weight=mi", "from,to,km\na,b,9\n", Invalid("only \"km\"")),
        ("--weighted", "% sym weighted\n1 2 5 1999\n", Reads("1-2=5")),
        ("--weighted --labelled", "1 2 {'kind': 'a,b', 'weight': 0.25}\n", Reads("1-2~a,b=0.25")),
        ("--weighted", "1 2\n2 3\n", Invalid("no weights")),
    ]);
}

#[test]
fn a_bad_weight_is_an_error_with_its_line() {
    let table = |weight| format!("from;to;weight\na;b;1\nb;c;{weight}\n");
    let bad = ["", "NaN", "inf", "1e999999999", "1e-401", "1,000", "3 km", "0x10"];
    check(&bad.map(|weight| ("--weighted", table(weight), Invalid("line 3"))));
    check(&[
        ("--weighted", GRAPHML.replace("-1e2", ""), Invalid("line 6: the edge has no weight")),
        (
            "--weighted",
            "[{\"from\": 1, \"to\": 2, \"weight\": 1},\n{\"from\": 1, \"to\": 3, \"weight\": NaN}]".into(),
            Invalid("line 2"),
        ),
    ]);
}

#[test]
fn repeats_are_added_only_when_asked() {
    check(&[
        ("--weighted", "a b 2\nb a 2.0\nb c 0\na a 5\n", Reads("a-b=2 b-c=0")),
        (
            "--weighted",
            "a b 2\nb a 3\n",
            Ambiguous("line 2: the edge of \"a\" and \"b\" has a weight on line 1"),
        ),
        ("--weighted", "a b 2\na b 2\n", Ambiguous("--add-repeats")),
        ("--weighted --arcs", "a b 2\nb a 3\n", Reads("a>b=2 b>a=3")),
        ("--weighted --add-repeats", "a b 2\nb a 2\nb c 1\nb c -1\n", Reads("a-b=4 b-c=0")),
        ("--weighted --add-repeats", "a b 2\nb a 2\na b 1\nb a 1\n", Reads("a-b=3")),
    ]);
}

#[test]
fn a_table_labels_the_vertices() {
    for (flags, table, expected) in [
        ("", "1 A\n2 B\n3 A\n", "1/A-2/B 2/B-3/A"),
        ("", "Clubs\n\nid;club\n3.0;A\n1;Mr Hi\n2;\n", "1/Mr_Hi-2 2-3/A"),
        ("", "id,name,type\n1,x,A\n2,y,B\n3,z,A\n4,w,B\n", "1/A-2/B 2/B-3/A"),
        ("--vertex-label=2", "id,name,type\n1,x,A\n", "1/x-2 2-3"),
        ("", "club,id\nA,1\nB,2\nA,3\n", "1/A-2/B 2/B-3/A"),
        ("", "id,name,club\n1,x,A\n", "one of \"name\", \"club\""),
        ("", "0 A\n1 B\n2 A\n", "line 1: the graph has no vertex \"0\", and its vertex \"3\" has no row"),
        ("", "1 A\n2 B\n3 A\n1 B\n", "labelled both \"A\" and \"B\""),
        ("", "1\n2\n", "a vertex and then its label"),
    ] {
        let mut file = graph("", b"1 2\n2 3\n").unwrap();
        match read_labels(Input::reader(table.as_bytes()), file.graph, &file.names, &prepare(flags, b"").1) {
            Ok((labelled, _)) => {
                file.graph = labelled;
                assert_eq!(graph_items(&file).join(" "), expected);
            }
            Err(error) => assert!(error.to_string().contains(expected), "{error}"),
        }
    }
}
