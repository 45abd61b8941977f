//! The settings of a propagation.

/// How a single constraint narrows its variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Consistency {
    /// Hull consistency: one pass up the expression and one down.
    #[default]
    Hc4,
    /// Box consistency: each bound of each variable is pushed inward, with univariate interval
    /// Newton, until the constraint cannot refute it. Disjunctions still use HC4.
    Bc3,
    /// HC4, and then box consistency on the constraints in which a variable occurs more than once.
    Bc4,
}

#[derive(Clone, Copy)]
pub(crate) struct Propagation {
    pub consistency: Consistency,
    pub mean_value: bool,
    /// A variable wakes its constraints when its width falls below this share of what it was.
    pub keep: f64,
    /// A variable narrower than this wakes nothing, which ends convergence to a point.
    pub floor: f64,
    /// Whether boxes are tested for being inner.
    pub finds_inner: bool,
}
