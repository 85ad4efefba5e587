//! How a worksheet is marked.

use std::str::FromStr;

/// It is read from a text such as `strict, quiet`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marking {
    /// The rules are those of the exams.
    pub(crate) is_strict: bool,
    /// Nothing says what would be right.
    pub(crate) is_quiet: bool,
}

impl Marking {
    pub(super) fn plus(self, other: Marking) -> Marking {
        Marking {
            is_strict: self.is_strict || other.is_strict,
            is_quiet: self.is_quiet || other.is_quiet,
        }
    }
}

impl FromStr for Marking {
    type Err = &'static str;

    fn from_str(modes: &str) -> Result<Marking, &'static str> {
        modes.split(',').try_fold(Marking::default(), |marking, mode| match mode.trim() {
            "strict" => Ok(Marking { is_strict: true, ..marking }),
            "quiet" => Ok(Marking { is_quiet: true, ..marking }),
            _ => Err("the modes are `strict`, `quiet` and `strict, quiet`"),
        })
    }
}
