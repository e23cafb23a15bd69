//! `--explain`: what each method would cost, and which one would run.

use thincount::front::MethodTable;
use thincount::work::{Schema, Section, Storage, Subject};

use crate::failure::Result;
use crate::output::{Row, printable, section_row};
use crate::run::{Run, Task};

/// Prints a table, or a row of JSON, for each section.
pub(super) fn explain(subject: &Subject, schema: &Schema, storage: &Storage, run: &mut Run) -> Result<()> {
    let planning = storage.planning(&run.control()?);
    run.progress.begin(Task::new("planning"));
    for (index, (comparison, section)) in
        subject.compare(&planning, true)?.into_iter().zip(&schema.sections).enumerate()
    {
        let table = MethodTable::new(comparison?, planning.memory());
        if run.answers.is_json() {
            fill(section_row(schema, index, &mut run.answers), &table)?;
            continue;
        }
        if schema.is_series {
            let heading = match section {
                Section::Pattern { label, .. } => label.clone(),
                Section::Packings(t) => format!("T = {t}"),
                Section::Triples => String::new(),
            };
            run.answers.text(format!("{}{}\n", if index > 0 { "\n" } else { "" }, printable(&heading)))?;
        }
        run.answers.text(table.to_string())?;
    }
    Ok(())
}

/// Prints one table, or one row of JSON, for all sections together.
pub(super) fn summarise(subject: &Subject, storage: &Storage, run: &mut Run) -> Result<()> {
    let planning = storage.planning(&run.control()?);
    run.progress.begin(Task::new("planning"));
    let table = MethodTable::of_whole(subject, &planning)?;
    if run.answers.is_json() { fill(run.answers.row(), &table) } else { run.answers.text(table.to_string()) }
}

/// Completes a row of JSON.
fn fill(row: Row, table: &MethodTable) -> Result<()> {
    let row = row.detail("choice", &table.choice).detail("memory_limit", &table.memory_limit);
    let row = row.detail("methods", &table.methods);
    if table.remarks.is_empty() { row } else { row.detail("remarks", &table.remarks) }.end()
}
