//! SVG to PNG, with a bundled font.

use resvg::{tiny_skia, usvg};

use crate::Error;

const ZOOM: f32 = 2.0;

pub(crate) fn png(svg: &str) -> Result<Vec<u8>, Error> {
    let fonts = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts.load_font_data(dejavu::sans::bold().to_vec());
        fonts.set_sans_serif_family("DejaVu Sans");
        fonts
    });
    let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_data(svg.as_bytes(), &usvg::Options::default(), &resolvers)
        .map_err(|error| Error::Raster(error.to_string()))?;
    let size = tree.size();
    let mut pixels =
        tiny_skia::Pixmap::new((size.width() * ZOOM) as u32, (size.height() * ZOOM) as u32)
            .ok_or_else(|| Error::Raster("it is too large".to_owned()))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(ZOOM, ZOOM), &mut pixels.as_mut());
    pixels.encode_png().map_err(|error| Error::Raster(error.to_string()))
}
