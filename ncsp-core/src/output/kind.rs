//! The one word by which every output describes a box.

use crate::prove::Status;

/// The status of a final box, or `Pending` for an open one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Unique,
    Exists,
    Inner,
    Unknown,
    Pending,
}

impl Kind {
    pub const ALL: [Self; 5] = [
        Self::Unique,
        Self::Exists,
        Self::Inner,
        Self::Unknown,
        Self::Pending,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Unique => "unique",
            Self::Exists => "exists",
            Self::Inner => "inner",
            Self::Unknown => "unknown",
            Self::Pending => "pending",
        }
    }
}

impl From<Status> for Kind {
    fn from(status: Status) -> Self {
        match status {
            Status::Unique => Self::Unique,
            Status::Exists => Self::Exists,
            Status::Inner => Self::Inner,
            Status::Unknown => Self::Unknown,
        }
    }
}
