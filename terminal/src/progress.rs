//! Progress on standard error.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A progress bar that appears only on a terminal, and only once the work has taken a while.
pub struct Bar {
    message: String,
    bar: Arc<OnceLock<ProgressBar>>,
}

impl Bar {
    pub fn new(action: &str, file: &Path) -> Self {
        Bar { message: format!("{action} {}", file.file_name().unwrap_or_default().display()), bar: Arc::default() }
    }

    pub fn reporter(&self) -> impl Fn(u64, u64) + Send + Sync + 'static {
        let (bar, message, start, is_terminal) =
            (self.bar.clone(), self.message.clone(), Instant::now(), io::stderr().is_terminal());
        move |done, total| {
            if is_terminal && start.elapsed() > Duration::from_millis(200) {
                let style = || {
                    ProgressStyle::with_template("{msg} [{wide_bar}] {percent}%")
                        .unwrap_or_else(|_| ProgressStyle::default_bar())
                };
                bar.get_or_init(|| {
                    ProgressBar::new(total).with_style(style().progress_chars("=> ")).with_message(message.clone())
                })
                .set_position(done);
            }
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
