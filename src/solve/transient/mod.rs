//! Values at a finite time.

pub(super) mod many_bits;
pub(super) mod poisson;
pub(super) mod quantile;
pub(super) mod regime;
pub(super) mod squaring;
pub(super) mod uniformization;
pub(super) mod wavefront;
