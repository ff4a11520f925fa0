//! What can be exported as a picture, in which formats and at which sizes.

use super::canvas::{Canvas, TextAs};
use super::figure_csv;
use super::render::{self, Scene};
use super::sheet::{self, Layout};
use crate::export::Raster;
use crate::figure::Sheet;
#[cfg(any(feature = "gui", test))]
use {super::stage, crate::figure::stage::StageCard};

use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Svg,
    Pdf,
    Png,
    Csv,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Svg, Self::Pdf, Self::Png, Self::Csv];

    #[cfg(any(feature = "gui", test))]
    pub fn name(self) -> String {
        self.extension().to_uppercase()
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png => "png",
            Self::Csv => "csv",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PageSize {
    OneColumn,
    TwoColumns,
    Slide,
}

impl PageSize {
    #[cfg(any(feature = "gui", test))]
    pub const ALL: [Self; 3] = [Self::OneColumn, Self::TwoColumns, Self::Slide];

    #[cfg(any(feature = "gui", test))]
    pub fn name(self) -> &'static str {
        match self {
            Self::OneColumn => "One column",
            Self::TwoColumns => "Two columns",
            Self::Slide => "Slide",
        }
    }

    /// A journal's columns are 3.5 and 7.16 inches wide, and a slide is 10 inches at 16:9.
    fn layout(self, panels: usize) -> Layout {
        let alone = match self {
            Self::OneColumn => Layout { width: 252.0, height: None, columns: 2, text_size: 7.0, frame_shape: 0.62 },
            Self::TwoColumns => Layout { width: 516.0, height: None, columns: 2, text_size: 8.5, frame_shape: 0.45 },
            Self::Slide => Layout { width: 720.0, height: Some(405.0), columns: 3, text_size: 14.0, frame_shape: 0.45 },
        };
        if panels <= 1 {
            return alone;
        }
        match self {
            Self::OneColumn => Layout { text_size: 6.0, frame_shape: 0.7, ..alone },
            Self::TwoColumns => Layout { text_size: 8.0, frame_shape: 0.52, ..alone },
            Self::Slide => Layout { text_size: 10.5, frame_shape: 0.7, ..alone },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Style {
    pub size: PageSize,
    /// Only pixels depend on it.
    pub dpi: u32,
}

impl Style {
    /// The resolutions of a PNG file. A raster for a preview may be coarser.
    pub const DPI_RANGE: RangeInclusive<u32> = 72..=600;

    pub fn check_dpi(self) -> Result<(), String> {
        if Self::DPI_RANGE.contains(&self.dpi) {
            return Ok(());
        }
        let (least, most) = Self::DPI_RANGE.into_inner();
        Err(format!("the resolution is {} dpi; the limit is from {least} to {most}", self.dpi))
    }
}

impl Default for Style {
    fn default() -> Self {
        Self { size: PageSize::TwoColumns, dpi: 300 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Drawing {
    Sheet(Sheet),
    #[cfg(any(feature = "gui", test))]
    Stage(StageCard),
}

impl Drawing {
    pub fn file(&self, format: Format, style: Style) -> Result<Vec<u8>, String> {
        match (format, self) {
            (Format::Svg, _) => Ok(self.canvas(style.size)?.svg(self.title(), TextAs::Outlines).into_bytes()),
            (Format::Pdf, _) => render::pdf(self.title(), &[Scene::new(&self.canvas(style.size)?)?]),
            (Format::Png, _) => {
                style.check_dpi()?;
                Ok(self.raster(style)?.png(style.dpi))
            }
            (Format::Csv, Self::Sheet(sheet)) => figure_csv::of_sheet(sheet),
            #[cfg(any(feature = "gui", test))]
            (Format::Csv, Self::Stage(card)) => figure_csv::of_stage(card),
        }
    }

    pub fn raster(&self, style: Style) -> Result<Raster, String> {
        Scene::new(&self.canvas(style.size)?)?.raster(style.dpi)
    }

    fn title(&self) -> &str {
        match self {
            Self::Sheet(sheet) => &sheet.title,
            #[cfg(any(feature = "gui", test))]
            Self::Stage(card) => &card.title,
        }
    }

    fn canvas(&self, size: PageSize) -> Result<Canvas, String> {
        match self {
            Self::Sheet(sheet) => Ok(sheet::draw(sheet, size.layout(sheet.panels.len()))),
            #[cfg(any(feature = "gui", test))]
            Self::Stage(card) => stage::draw(card, size.layout(1)),
        }
    }
}
