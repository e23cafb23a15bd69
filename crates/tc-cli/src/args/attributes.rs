//! The flags for labels and weights.

use std::ffi::OsString;

use clap::{ArgGroup, Args, ValueHint};
use tc_formats::Options;

#[derive(Debug, Args)]
#[command(next_help_heading = "Labels and weights")]
#[command(group = ArgGroup::new("weights").args(["weighted", "weight"]).multiple(true).conflicts_with("plot"))]
pub(crate) struct AttributeFlags {
    /// Match vertices and edges only where their labels agree
    ///
    /// The labels are those in the files. A PATTERN can also be typed, as path:Drug-[binds]-Gene-* or cycle:A-B-C,
    /// which implies this flag. What has no label in the pattern matches anything.
    #[arg(long, alias = "labeled")]
    labelled: bool,
    /// Take the labels of the HOST's vertices from this table of vertex and label; implies --labelled
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) labels: Option<OsString>,
    /// Like --labels, for a PATTERN
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, hide_short_help = true)]
    pub(crate) pattern_labels: Option<OsString>,
    /// The attribute or column with the vertices' labels; for an edge list, two columns
    #[arg(long, value_name = "NAME")]
    vertex_label: Option<String>,
    /// The attribute or column with the edges' labels
    #[arg(long, value_name = "NAME")]
    edge_label: Option<String>,
    /// Count each copy as the product of its edges' weights, exactly
    #[arg(long)]
    weighted: bool,
    /// The attribute or column with the weights; implies --weighted
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,
    /// Add up the weights of an edge that is listed several times
    #[arg(long, requires = "weights")]
    add_repeats: bool,
}

impl AttributeFlags {
    pub(crate) fn is_labelled(&self) -> bool {
        let has_table = self.labels.is_some() || self.pattern_labels.is_some();
        self.labelled || has_table || self.vertex_label.is_some() || self.edge_label.is_some()
    }

    pub(crate) fn is_weighted(&self) -> bool {
        self.weighted || self.weight.is_some()
    }

    /// The reading `options` of the host, with these flags. A typed pattern makes it `labelled` too.
    pub(crate) fn for_host(&self, options: Option<Options>, labelled: bool) -> Options {
        let mut options = self.with_labels(options, labelled);
        (options.weighted, options.add_repeats) = (self.weighted, self.add_repeats);
        options.weight.clone_from(&self.weight);
        options
    }

    /// Those of a pattern's file, whose labels are where the host's are, if it has that attribute.
    pub(crate) fn for_pattern(&self, options: Option<Options>) -> Options {
        let mut options = self.with_labels(options, self.is_labelled());
        options.may_lack_label_keys = true;
        options
    }

    fn with_labels(&self, options: Option<Options>, labelled: bool) -> Options {
        let mut options = options.unwrap_or_default();
        options.labelled = labelled;
        options.vertex_label.clone_from(&self.vertex_label);
        options.edge_label.clone_from(&self.edge_label);
        options
    }
}
