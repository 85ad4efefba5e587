//! The real binary, driven from outside.

mod architecture;
mod class;
mod command_line;
mod documentation;
mod embedded;
mod endurance;
mod excerpts;
mod features;
#[cfg(unix)]
mod files;
mod languages;
mod lifecycle;
#[cfg(unix)]
mod limits;
mod messages;
mod positions;
mod practice;
mod quiz;
mod rules;
#[cfg(unix)]
mod set_ups;
mod sheets;
#[cfg(target_os = "linux")]
mod stages;
mod stored;
mod suites;
mod synchronisation;
mod while_writing;
mod windows;
mod wording;
mod worksheets;
