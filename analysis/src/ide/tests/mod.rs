//! Each feature on programs with a cursor mark.

mod actions;
mod completion;
mod hints;
mod hover;
mod navigation;
mod outline;
mod rename;
