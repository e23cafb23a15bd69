//! The last row and column of sums, as a spreadsheet's pivot table and pandas' `crosstab` have them.

use super::Matrix;
use crate::Remarks;
use crate::error::{Result, quoted};
use crate::names::interner::Interner;
use crate::table::vocabulary::TOTALS;

/// Whether a row or column with this label may hold sums.
pub(super) fn may_sum(label: &str) -> bool {
    TOTALS.has(label) || label == "All"
}

/// Takes out a last row and a last column that are labelled as sums, if they are zero just where sums would be.
pub(super) fn remove(matrix: &mut Matrix, remarks: &mut Remarks) -> Result<()> {
    let last =
        |labels: &Interner| (labels.len() as u32).checked_sub(1).filter(|&last| may_sum(labels.name(last)));
    let (total_row, total_column) = (last(&matrix.row_labels), last(&matrix.column_labels));
    if total_row.or(total_column).is_none() {
        return Ok(());
    }
    // For each row and each column, whether it has an entry, and whether it has a sum.
    let budget = matrix.row_labels.budget();
    let mut rows = budget.filled([false; 2], matrix.height)?;
    let mut columns = budget.filled([false; 2], matrix.width)?;
    for &(row, column) in &matrix.entries {
        let (is_below, is_beside) = (Some(row) == total_row, Some(column) == total_column);
        rows[row as usize][usize::from(is_beside)] |= !is_below;
        columns[column as usize][usize::from(is_below)] |= !is_beside;
    }
    let agree = |lines: &[[bool; 2]]| lines.iter().all(|[has_entry, has_sum]| has_entry == has_sum);
    if (total_row.is_some() && !agree(&columns)) || (total_column.is_some() && !agree(&rows)) {
        return Ok(());
    }

    matrix.entries.retain(|&(row, column)| Some(row) != total_row && Some(column) != total_column);
    let sides = [
        ("row", total_row, &mut matrix.row_labels, &mut matrix.height),
        ("column", total_column, &mut matrix.column_labels, &mut matrix.width),
    ];
    for (side, total, labels, count) in sides {
        let Some(total) = total else { continue };
        remarks.notes.push(format!("{side} {} ignored", quoted(labels.name(total))));
        *labels = labels.without(&[total])?;
        *count -= 1;
    }
    Ok(())
}
