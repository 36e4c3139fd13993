//! The frame round the views: the header, the settings, the messages and the dialogs.

mod account;
mod advanced;
mod columns;
mod controls;
mod files;
mod fit;
mod gallery;
mod header;
mod help;
mod notice;
mod remedies;
mod rows;
mod rules;
mod save;
mod status;
mod stored;

pub use controls::{Controls, store_counts};
pub use files::FilesDialog;
pub use fit::FitDialog;
pub use header::Header;
pub use notice::NoticeBar;
pub use remedies::ReadingCard;
pub use rules::starting_rule;
pub use save::save_text;
pub use status::{LONG_SECONDS, StatusBar};
