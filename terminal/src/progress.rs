//! Progress on standard error.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(200);

/// A progress bar that appears only on a terminal, and only once the work has taken a while.
pub struct Bar {
    message: String,
    bar: Arc<OnceLock<ProgressBar>>,
}

impl Bar {
    pub fn new(action: &str, file: &Path) -> Self {
        Bar { message: format!("{action} {}", file.file_name().unwrap_or_default().display()), bar: Arc::default() }
    }

    /// Returns a function that takes how much is done and how much there is in all, and moves the bar.
    pub fn reporter(&self) -> impl Fn(u64, u64) + Send + Sync + 'static {
        let bar = self.bar.clone();
        let message = self.message.clone();
        let start = Instant::now();
        let is_terminal = io::stderr().is_terminal();
        move |done, total| {
            if is_terminal && start.elapsed() > DELAY {
                bar.get_or_init(|| show(&message, total)).set_position(done);
            }
        }
    }
}

fn show(message: &str, total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent}%");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(total).with_style(style).with_message(message.to_owned())
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
