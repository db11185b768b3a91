//! Owl's random rate methods.

use super::section::Section;
use crate::terms::{geometric_means, history};
use crate::{FileError, YearRates};

/// A random rate method from one of Owl's case files, with its settings.
///
/// With the `markets` feature, `market` gives the model of `market-models` that matches it in
/// distribution. The draws are not Owl's.
#[derive(Clone, Debug, PartialEq)]
pub struct RandomRates {
    method: &'static str,
    pub(super) model: Model,
    /// Whether each path is shifted to have the window's mean rates.
    pub(super) constrain_mean: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Model {
    /// Means and standard deviations of the four nominal rates.
    Given {
        lognormal: bool,
        means: [f64; 4],
        std_devs: [f64; 4],
        correlation: [[f64; 4]; 4],
    },
    Fitted {
        window: Vec<YearRates>,
        fit: Fit,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Fit {
    Normal,
    Lognormal,
    Copula,
    Garch,
    Autoregression { shrink: bool },
    Mixture(usize),
    Regimes(usize),
    Bootstrap { kind: &'static str, block: usize, weights: Option<Vec<f64>> },
}

/// Each method's name, and then its older ones, as [`plain`](super::section::plain) writes them.
const METHODS: [(&str, &str); 10] = [
    ("gaussian", "gaussian"),
    ("lognormal", "lognormal"),
    ("historical_gaussian", "historicalgaussian histogaussian histochastic stochastic"),
    ("historical_lognormal", "historicallognormal histolognormal"),
    ("historical_copula", "historicalcopula"),
    ("historical_bootstrap", "historicalbootstrap bootstrapsor"),
    ("garch_dcc", "garchdcc"),
    ("vector_ar", "vectorar var"),
    ("gmm", "gmm"),
    ("hmm", "hmm"),
];

/// The current name of a random method.
pub(super) fn method(spelling: &str) -> Option<&'static str> {
    let found = METHODS.iter().find(|(_, all)| all.split(' ').any(|one| one == spelling));
    found.map(|&(name, _)| name)
}

pub(super) fn methods() -> String {
    METHODS.map(|(name, _)| name).join(", ")
}

impl RandomRates {
    /// The method's name in Owl, such as `historical_bootstrap`.
    pub fn method(&self) -> &str {
        self.method
    }

    /// The geometric means of the window or, for given moments, of lognormal rates that have them.
    pub(super) fn expected(&self) -> YearRates {
        match &self.model {
            Model::Fitted { window, .. } => geometric_means(window),
            Model::Given { means, std_devs, .. } => {
                let mean =
                    |k: usize| (1.0 + means[k]).powi(2) / (1.0 + means[k]).hypot(std_devs[k]) - 1.0;
                YearRates::new(mean(0), mean(1), mean(2), mean(3))
            }
        }
    }

    pub(super) fn given(
        method: &'static str,
        section: &mut Section,
        percent: [f64; 4],
    ) -> Result<Self, FileError> {
        let std_devs: [f64; 4] = section.require("standard_deviations", [0.0; 4])?;
        for (key, values, least) in
            [("values", percent, -50.0), ("standard_deviations", std_devs, 0.0)]
        {
            if let Some(value) = values.iter().find(|value| !(least..=100.0).contains(*value)) {
                return Err(section.invalid(
                    key,
                    value,
                    &format!("a percentage from {least} to 100"),
                ));
            }
        }
        let [means, std_devs] = [percent, std_devs].map(|values| values.map(|value| value / 100.0));
        let (lognormal, correlation) = (method == "lognormal", correlation(section)?);
        Ok(Self {
            method,
            model: Model::Given { lognormal, means, std_devs, correlation },
            constrain_mean: false,
        })
    }

    pub(super) fn fitted(
        method: &'static str,
        section: &mut Section,
        from: i32,
        to: i32,
    ) -> Result<Self, FileError> {
        let window = history(from, to)?;
        let mut count = |key, default: i32, most: usize| match section.get(key)?.unwrap_or(default)
        {
            value if (1..=most as i32).contains(&value) => Ok(value as usize),
            value => Err(section.invalid(key, value, &format!("from 1 to {most}"))),
        };
        let fit = match method {
            "historical_gaussian" => Fit::Normal,
            "historical_lognormal" => Fit::Lognormal,
            "historical_copula" => Fit::Copula,
            "garch_dcc" => Fit::Garch,
            "vector_ar" => Fit::Autoregression { shrink: section.get("shrink")?.unwrap_or(true) },
            "gmm" => Fit::Mixture(count("n_components", 3, 16)?),
            "hmm" => Fit::Regimes(count("n_components", 3, 16)?),
            _ => {
                let block = count("block_size", 1, window.len())?;
                let kind = section
                    .choice("bootstrap_type", &["iid", "block", "circular", "stationary"])?;
                Fit::Bootstrap {
                    kind: kind.unwrap_or("iid"),
                    block,
                    weights: weights(section, from, to)?,
                }
            }
        };
        if let Fit::Regimes(_) = fit {
            if section.get::<f64>("init_regime")?.is_some() {
                return Err(section.unsupported(
                    "init_regime",
                    "the regimes fitted here are not numbered as Owl's are",
                ));
            }
            if section.get::<f64>("reg_trans")?.is_some_and(|value| value > 0.001) {
                return Err(section.unsupported(
                    "reg_trans",
                    "the regimes' transitions are fitted without smoothing",
                ));
            }
        }
        let constrain_mean = section.get("constrain_mean")?.unwrap_or(false)
            && !matches!(fit, Fit::Bootstrap { .. });
        Ok(Self { method, model: Model::Fitted { window, fit }, constrain_mean })
    }

    /// Whether the order of a path's years matters to its distribution.
    pub(super) fn has_memory(&self) -> bool {
        match &self.model {
            Model::Fitted { fit: Fit::Bootstrap { kind, block, .. }, .. } => {
                *kind != "iid" && *block > 1
            }
            Model::Fitted { fit, .. } => {
                matches!(fit, Fit::Garch | Fit::Autoregression { .. } | Fit::Regimes(_))
            }
            Model::Given { .. } => false,
        }
    }
}

fn weights(section: &mut Section, from: i32, to: i32) -> Result<Option<Vec<f64>>, FileError> {
    let crises: Vec<i32> = section.get("crisis_years")?.unwrap_or_default();
    let weight: f64 = section.get("crisis_weight")?.unwrap_or(1.0);
    if !(0.0..=1e6).contains(&weight) {
        return Err(section.invalid("crisis_weight", weight, "from 0 to 1000000"));
    }
    let weights = (from..=to).map(|year| if crises.contains(&year) { weight } else { 1.0 });
    Ok((!crises.is_empty()).then(|| weights.collect()))
}

fn correlation(section: &mut Section) -> Result<[[f64; 4]; 4], FileError> {
    use super::section::Field;

    let value = section.get::<toml::Value>("correlations")?;
    let value = value.filter(|value| value.as_array().is_none_or(|list| !list.is_empty()));
    let from_pairs = |[a, b, c, d, e, f]: [f64; 6]| {
        [[1.0, a, b, c], [a, 1.0, d, e], [b, d, 1.0, f], [c, e, f, 1.0]]
    };
    let Some(value) = value else { return Ok(from_pairs([0.0; 6])) };
    let matrix = <[f64; 6]>::read(&value).map(from_pairs).or_else(|| Field::read(&value));
    matrix.filter(|rows| rows.as_flattened().iter().all(|entry| entry.abs() <= 1.0)).ok_or_else(
        || section.invalid("correlations", value, "6 numbers, or 4 lists of 4, from -1 to 1"),
    )
}
