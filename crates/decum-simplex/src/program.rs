//! A linear program as plain arrays, and its checks.

use std::fmt::Display;

/// Minimise c·x, where Ax = b and `lower` ≤ x ≤ `upper`.
///
/// A is in compressed sparse column form. For an inequality, add a slack column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Program<'a> {
    /// Where each column's entries start in `rows` and `values`, and then where the last ends.
    pub starts: &'a [usize],
    /// The row of each entry. They rise within a column.
    pub rows: &'a [usize],
    /// The value of each entry.
    pub values: &'a [f64],
    /// b, with one number for each row.
    pub rhs: &'a [f64],
    /// c, with one number for each column.
    pub costs: &'a [f64],
    /// Each column's least value, which may be minus infinity.
    pub lower: &'a [f64],
    /// Each column's greatest value, which may be infinity.
    pub upper: &'a [f64],
}

/// A number or an index that the engine does not accept.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field} is {value}, but must be {allowed}")]
#[non_exhaustive]
pub struct InvalidInput {
    /// What was wrong, such as `costs[3]`.
    pub field: String,
    /// The value that was given.
    pub value: String,
    /// The values that are accepted.
    pub allowed: String,
}

impl InvalidInput {
    #[cold]
    pub(crate) fn new(field: impl Display, value: impl Display, allowed: impl Display) -> Self {
        Self { field: field.to_string(), value: value.to_string(), allowed: allowed.to_string() }
    }
}

impl Program<'_> {
    /// The most rows. Each pivot takes time in proportion to them, so even this many call for another
    /// solver. It keeps every row's index within 16 bits.
    pub const MAX_ROWS: usize = 65_000;
    /// The most columns, and the most entries. It keeps every index within 32 bits.
    pub const MAX_ENTRIES: usize = 100_000_000;
    /// The largest size of a finite number. Products of a few such numbers cannot overflow.
    pub const MAX_NUMBER: f64 = 1e30;

    pub(crate) fn check(&self) -> Result<(), InvalidInput> {
        let (rows, columns) = (self.rhs.len(), self.costs.len());
        check_index("the number of rows", rows, Self::MAX_ROWS + 1)?;
        check_index("the number of columns", columns, Self::MAX_ENTRIES + 1)?;
        check_index("the number of entries", self.rows.len(), Self::MAX_ENTRIES + 1)?;
        for (field, length, wanted) in [
            ("the length of starts", self.starts.len(), columns + 1),
            ("the length of lower", self.lower.len(), columns),
            ("the length of upper", self.upper.len(), columns),
            ("the length of values", self.values.len(), self.rows.len()),
            ("the first of starts", self.starts.first().copied().unwrap_or(0), 0),
            ("the last of starts", self.starts.last().copied().unwrap_or(0), self.rows.len()),
        ] {
            if length != wanted {
                return Err(InvalidInput::new(field, length, wanted));
            }
        }
        for (column, ends) in self.starts.windows(2).enumerate() {
            let Some(used) = self.rows.get(ends[0]..ends[1]) else {
                let allowed = format!("from {} to {}", ends[0], self.rows.len());
                return Err(InvalidInput::new(format!("starts[{}]", column + 1), ends[1], allowed));
            };
            let mut least = 0;
            for (entry, &row) in (ends[0]..).zip(used) {
                if row < least || row >= rows {
                    let allowed = format!("at least {least} and below {rows}");
                    return Err(InvalidInput::new(format!("rows[{entry}]"), row, allowed));
                }
                least = row + 1;
            }
            check_bounds(column, self.lower[column], self.upper[column])?;
        }
        for (field, numbers) in [("values", self.values), ("rhs", self.rhs), ("costs", self.costs)]
        {
            let mut numbers = numbers.iter().enumerate();
            numbers.try_for_each(|(index, &number)| check_number(field, index, number))?;
        }
        Ok(())
    }
}

#[inline]
pub(crate) fn check_index(field: &str, index: usize, count: usize) -> Result<(), InvalidInput> {
    if index < count {
        Ok(())
    } else {
        Err(InvalidInput::new(field, index, format!("below {count}")))
    }
}

#[inline]
pub(crate) fn check_number(field: &str, index: usize, number: f64) -> Result<(), InvalidInput> {
    if number.abs() <= Program::MAX_NUMBER {
        return Ok(());
    }
    Err(InvalidInput::new(format!("{field}[{index}]"), number, "from -1e30 to 1e30"))
}

#[inline]
pub(crate) fn check_bounds(column: usize, lower: f64, upper: f64) -> Result<(), InvalidInput> {
    if lower != f64::NEG_INFINITY {
        check_number("lower", column, lower)?;
    }
    if upper != f64::INFINITY {
        check_number("upper", column, upper)?;
    }
    if lower > upper {
        let allowed = format!("at least the lower bound, {lower}");
        return Err(InvalidInput::new(format!("upper[{column}]"), upper, allowed));
    }
    Ok(())
}
