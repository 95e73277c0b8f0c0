/// Why a figure could not be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The drawing could not be turned into pixels.
    #[error("cannot draw the figure as a PNG: {0}")]
    Raster(String),
    /// The drawing could not be turned into a PDF.
    #[error("cannot draw the figure as a PDF: {0}")]
    Pdf(String),
}
