//! The names of variables and params, and of the elements of arrays.

use core::fmt::{self, Display};
use core::ops::Range;

/// A declared name, with its array sizes.
pub struct Field(pub &'static str, pub &'static [usize]);

impl Field {
    fn len(&self) -> usize {
        self.1.iter().product()
    }
}

/// The name of one scalar, such as `m[1][0]`.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    field: &'static Field,
    offset: usize,
}

impl Name {
    /// The names of the scalars in `fields`, flat in declaration order.
    pub fn all(fields: &'static [Field]) -> impl Iterator<Item = Self> + Clone {
        fields
            .iter()
            .flat_map(|field| (0..field.len()).map(move |offset| Self { field, offset }))
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.field.0)?;
        let mut stride = self.field.len();
        for &size in self.field.1 {
            stride /= size;
            write!(f, "[{}]", self.offset / stride % size)?;
        }
        Ok(())
    }
}

/// The scalars that `name` stands for: `x`, a whole array `m`, a row `m[1]` or an element.
pub(crate) fn lookup(fields: &[Field], name: &str) -> Option<Range<usize>> {
    let (base, mut indices) = name.split_at_checked(name.find('[').unwrap_or(name.len()))?;
    let position = fields.iter().position(|field| field.0 == base)?;
    let mut start: usize = fields[..position].iter().map(Field::len).sum();
    let mut len = fields[position].len();
    let mut sizes = fields[position].1.iter();
    while !indices.is_empty() {
        let (digits, rest) = indices.strip_prefix('[')?.split_once(']')?;
        let size = *sizes.next()?;
        let index = digits.parse().ok().filter(|&index: &usize| index < size)?;
        len /= size;
        start += index * len;
        indices = rest;
    }
    Some(start..start + len)
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    const FIELDS: &[Field] = &[Field("x", &[]), Field("m", &[2, 3])];

    #[test]
    fn every_name_leads_back_to_its_scalar() {
        for (index, name) in Name::all(FIELDS).enumerate() {
            assert_eq!(lookup(FIELDS, &name.to_string()), Some(index..index + 1));
        }
        assert_eq!(Name::all(FIELDS).last().unwrap().to_string(), "m[1][2]");
    }

    #[test]
    fn arrays_and_rows_are_ranges() {
        assert_eq!(lookup(FIELDS, "m"), Some(1..7));
        assert_eq!(lookup(FIELDS, "m[1]"), Some(4..7));
        for wrong in ["", "y", "x[0]", "m[2]", "m[0][3]", "m[", "m[0]x", "m[-1]"] {
            assert_eq!(lookup(FIELDS, wrong), None, "{wrong}");
        }
    }
}
