//! The MPS file format.

use std::io::{self, Write};

use super::Model;

impl Model {
    /// Writes the model in free-format MPS, which every mixed-integer solver reads.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_mps(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        writeln!(out, "* Times {:e}, the objective is in today's dollars.", self.objective(1.0))?;
        writeln!(out, "NAME plan\nROWS\n N cost")?;
        self.row_names.iter().try_for_each(|name| writeln!(out, " E {name}"))?;
        writeln!(out, "COLUMNS")?;
        for (column, entries) in self.columns.iter().zip(self.matrix.outer_iterator()) {
            if column.binary {
                writeln!(out, " MARKER 'MARKER' 'INTORG'")?;
            }
            if column.cost != 0.0 || entries.nnz() == 0 {
                writeln!(out, " {} cost {:e}", column.name, column.cost)?;
            }
            for (row, value) in entries.iter() {
                writeln!(out, " {} {} {value:e}", column.name, self.row_names[row])?;
            }
            if column.binary {
                writeln!(out, " MARKER 'MARKER' 'INTEND'")?;
            }
        }
        writeln!(out, "RHS")?;
        for (name, value) in
            self.row_names.iter().zip(&self.rhs).filter(|(_, value)| **value != 0.0)
        {
            writeln!(out, " rhs {name} {value:e}")?;
        }
        writeln!(out, "BOUNDS")?;
        for column in &self.columns {
            if column.lower == f64::NEG_INFINITY {
                writeln!(out, " MI bound {}", column.name)?;
            } else if column.lower != 0.0 {
                writeln!(out, " LO bound {} {:e}", column.name, column.lower)?;
            }
            if column.upper.is_finite() {
                writeln!(out, " UP bound {} {:e}", column.name, column.upper)?;
            }
        }
        writeln!(out, "ENDATA")?;
        out.flush()
    }
}
