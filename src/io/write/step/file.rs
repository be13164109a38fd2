//! The clear-text encoding of STEP (ISO 10303-21), and the product that holds a shape in AP214.

use std::fmt::{self, Display};

use crate::Result;
use crate::io::units::StepUnit;
use crate::io::write::job::Job;
use crate::io::write::kernel::UNCERTAINTY;
use crate::io::write::sink::{self, Sink};

/// The name of an entity instance.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Id(usize);

impl Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "#{}", self.0)
    }
}

pub(super) fn real(value: f64) -> String {
    sink::real(value, "E")
}

/// Written as it is needed: a list may have millions of items.
pub(super) fn list(items: impl IntoIterator<Item = impl Display> + Clone) -> impl Display {
    // Some readers have a short buffer for a line.
    const ITEMS_ON_A_LINE: usize = 8;
    fmt::from_fn(move |out| {
        out.write_str("(")?;
        for (index, item) in items.clone().into_iter().enumerate() {
            let is_line_start = index % ITEMS_ON_A_LINE == 0;
            let before = if index == 0 {
                ""
            } else if is_line_start {
                ",\n  "
            } else {
                ","
            };
            write!(out, "{before}{item}")?;
        }
        out.write_str(")")
    })
}

pub(super) fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

fn string(text: &str) -> String {
    let piece = |(at, c): (usize, char)| match c {
        // Open CASCADE ends a string at any apostrophe before one of these, even a doubled one.
        '\'' if text[at + 1..].trim_start().starts_with([',', ')']) => "\\X\\27".into(),
        '\'' | '\\' => format!("{c}{c}"),
        ' '..='~' => c.into(),
        ..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
    };
    format!("'{}'", text.char_indices().map(piece).collect::<String>())
}

pub(super) struct File {
    sink: Sink,
    count: usize,
    /// How far an edge may be from its face.
    pub(super) gap: f64,
}

impl File {
    pub(super) fn new(job: &Job) -> Self {
        let (mut sink, name) = (Sink::default(), string(&job.title));
        // The time stamp is left empty, so that the same input gives the same file.
        let program = concat!("'proxcurve ", env!("CARGO_PKG_VERSION"), "'");
        sink.put(format_args!(
            "ISO-10303-21;\nHEADER;\n\
             FILE_DESCRIPTION(({name}),'2;1');\n\
             FILE_NAME({name},'',(''),(''),{program},{program},'');\n\
             FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\n\
             ENDSEC;\nDATA;\n"
        ));
        Self { sink, count: 0, gap: 0.0 }
    }

    pub(super) fn add(&mut self, instance: impl Display) -> Id {
        self.count += 1;
        self.sink.put(format_args!("#{}={instance};\n", self.count));
        Id(self.count)
    }

    pub(super) fn point(&mut self, coordinates: &[f64]) -> Id {
        self.add(format_args!(
            "CARTESIAN_POINT('',{})",
            list(coordinates.iter().copied().map(real))
        ))
    }

    pub(super) fn direction(&mut self, coordinates: &[f64]) -> Id {
        self.add(format_args!("DIRECTION('',{})", list(coordinates.iter().copied().map(real))))
    }

    /// The whole file: one part, whose shape is a `representation` with this one `item`.
    pub(super) fn finish(mut self, representation: &str, item: Id, job: &Job) -> Result<Vec<u8>> {
        let name = string(&job.title);
        let context = self.context(job);
        let shape = self.add(format!("{representation}({name},({item}),{context})"));
        let application =
            self.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        self.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
        ));
        let discipline = self.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = self.add(format!("PRODUCT({name},{name},'',({discipline}))"));
        self.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let version = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self
            .add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{version},{stage})"));
        let property = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({property},{shape})"));
        self.sink.put("ENDSEC;\nEND-ISO-10303-21;\n");
        self.sink.finish()
    }

    fn metric_length(&mut self, prefix: &str) -> Id {
        self.add(format!("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT({prefix},.METRE.))"))
    }

    /// Three dimensions, with the job's units.
    fn context(&mut self, job: &Job) -> Id {
        let length = match job.unit.names().step {
            StepUnit::Metric(prefix) => self.metric_length(prefix),
            StepUnit::Converted(name) => {
                let (base, factor) = (self.metric_length(".MILLI."), real(job.unit.millimetres()));
                let measure =
                    self.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({factor}),{base})"));
                let exponents = self.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
                self.add(format!(
                    "(CONVERSION_BASED_UNIT('{name}',{measure}) LENGTH_UNIT() NAMED_UNIT({exponents}))"
                ))
            }
        };
        let angle = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
        let solid_angle = self.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
        let uncertainty = self.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},'distance_accuracy_value','')",
            real((UNCERTAINTY / job.unit.millimetres()).max(self.gap))
        ));
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\n  \
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle})) REPRESENTATION_CONTEXT('',''))"
        ))
    }
}
