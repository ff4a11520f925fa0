//! The works that a report cites, numbered as they first appear.

use super::flow::{CELL, Flow, WIDTH};
use crate::export::pictures::canvas::Canvas;

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    ParkKogiso,
    KogisoFujita,
    Regev,
    GentrySahaiWaters,
    RingLwe,
    TeranishiShimadaKogiso,
    Zames,
    Estimator,
    Matzov,
    LiMicciancio,
}

impl Work {
    fn entry(self) -> &'static str {
        match self {
            Self::ParkKogiso => {
                "J. Park and K. Kogiso, “Analysis of dynamic-key LWE-based encrypted control systems for asymptotic \
                 stability and numerical safety”."
            }
            Self::KogisoFujita => {
                "K. Kogiso and T. Fujita, “Cyber-security enhancement of networked control systems using homomorphic \
                 encryption”, IEEE Conference on Decision and Control, 2015."
            }
            Self::Regev => {
                "O. Regev, “On lattices, learning with errors, random linear codes, and cryptography”, ACM Symposium on \
                 Theory of Computing, 2005."
            }
            Self::GentrySahaiWaters => {
                "C. Gentry, A. Sahai and B. Waters, “Homomorphic encryption from learning with errors: \
                 conceptually-simpler, asymptotically-faster, attribute-based”, CRYPTO, 2013."
            }
            Self::RingLwe => {
                "V. Lyubashevsky, C. Peikert and O. Regev, “On ideal lattices and learning with errors over rings”, \
                 EUROCRYPT, 2010."
            }
            Self::TeranishiShimadaKogiso => {
                "K. Teranishi, N. Shimada and K. Kogiso, “Stability-guaranteed dynamic ElGamal cryptosystem for \
                 encrypted control systems”, IET Control Theory & Applications, 2020."
            }
            Self::Zames => {
                "G. Zames, “On the input-output stability of time-varying nonlinear feedback systems, part I”, IEEE \
                 Transactions on Automatic Control 11(2), 1966."
            }
            Self::Estimator => {
                "M. R. Albrecht, R. Player and S. Scott, “On the concrete hardness of learning with errors”, Journal of \
                 Mathematical Cryptology 9(3), 2015."
            }
            Self::Matzov => "MATZOV, “Report on the security of LWE: improved dual lattice attack”, 2022.",
            Self::LiMicciancio => {
                "B. Li and D. Micciancio, “On the security of homomorphic encryption on approximate numbers”, \
                 EUROCRYPT, 2021."
            }
        }
    }
}

#[derive(Default)]
pub struct Citations {
    cited: Vec<Work>,
}

impl Citations {
    /// The work's number in the list of references, such as "[3]".
    pub fn cite(&mut self, work: Work) -> String {
        if !self.cited.contains(&work) {
            self.cited.push(work);
        }
        let earlier = self.cited.iter().take_while(|known| **known != work).count();
        format!("[{}]", earlier + 1)
    }

    pub fn list(&self, flow: &mut Flow) {
        const INDENT: f64 = 24.0;
        flow.heading("References");
        for (index, work) in self.cited.iter().enumerate() {
            let mut canvas = Canvas::new(WIDTH, 0.0);
            canvas.paragraph([0.0; 2], INDENT, &format!("[{}]", index + 1), CELL);
            canvas.height = canvas.paragraph([INDENT, 0.0], WIDTH - INDENT, work.entry(), CELL);
            flow.add(2.5, canvas);
        }
    }
}
