//! Reads a spec, which is the YAML file that describes one paper, and the files that it names, and gives a `Spec`. The
//! names inside its expressions are resolved later, by the engine.
//!
//! `types` holds the plain data, with the methods that only look at it. `readers` makes that data from YAML, PRISM,
//! Galileo and Open-PSA files, and from printed tables. The readers import the types, and never the reverse.

mod readers;
mod types;

pub use readers::document::sweep::{case_index, same_label};
pub use readers::file::{GivenFiles, read_text};
pub use readers::prism::START_COMMENT;
pub use readers::prism_arguments::{PrismArguments, PrismJob};
pub use readers::table::input::unread_column;
pub use types::axis::{Axis, AxisValues};
pub use types::data::DataTable;
pub use types::definition::{Definition, Definitions};
pub use types::experiment::{Erratum, Experiment};
pub use types::formula::PrintedFormula;
pub use types::input::Input;
pub use types::model::chain::{Assignment, Branch, ChainDescription, Start, Timing, Transition};
pub use types::model::coverage::Coverage;
pub use types::model::event_tree::{Answer, EventPath, EventTree, Phase, Turn};
pub use types::model::structure::{
    CommonCauseGroup, CommonCauseModel, Constraint, Conventions, Part, PartAttribute, StructureDescription,
};
pub use types::model::{Description, Model};
pub use types::printed::{Claim, DecimalMark, Printed};
pub use types::prism::property::{Construct, Property, QueryOperator, RewardFormula, TimeBound, Translation, Window};
pub use types::published::{Published, PublishedCell, Rounding};
pub use types::report::artwork::{Artwork, ExtraFormat};
pub use types::report::diagram::Diagram;
pub use types::report::exhibit::{Dimension, Layout, Selection, Table, slug};
pub use types::report::figure::{
    BarLayout, Figure, FigureSubject, Overlay, OverlaySource, ReferenceLine, Relief, SideStyle, StandaloneFigure,
};
pub use types::report::locale::Locale;
pub use types::report::quoted::Quoted;
pub use types::report::style::{Precision, Style};
pub use types::spec::{Cases, HIGHEST_LIMIT_ON_STATES, Spec};
pub use types::unknown::Unknown;
