use volplot::{Axis, Figure, Panel};

use super::{ProfileSlot, TimeOfDay};
use crate::WarningKind::{Coverage, Data, OneRow};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

impl Present for TimeOfDay {
    fn warnings(&self) -> Vec<Warning> {
        let still: Vec<_> =
            self.slots.iter().filter(|slot| slot.volatility.value() == 0.0).collect();
        let still = still.first().map(|first| format!("the price almost never moves in {}, the first at {}: a pause in trading, which --session can leave out", words::count(still.len(), "slot"), first.time));
        let fat = "the returns have fat tails or jumps, so the χ² intervals are too narrow; the default --method robust allows for them";
        let few =
            format!("with only {}, the intervals are too narrow", words::count(self.days, "day"));
        [
            Data.of(&self.flaws),
            Coverage.when(self.profile.intervals_too_narrow(), fat),
            OneRow.of(&self.influence),
            Coverage.when(self.days < 30, few),
            Data.of(still),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { slots, days, every, .. } = self;
        let by_value = |a: &&ProfileSlot, b: &&ProfileSlot| {
            a.volatility.value().total_cmp(&b.volatility.value())
        };
        let moving = slots.iter().filter(|slot| slot.volatility.value() > 0.0);
        let [busiest, calmest] =
            [slots.iter().max_by(by_value), moving.min_by(by_value)].map(|slot| {
                slot.map_or(String::new(), |slot| {
                    format!("{}, at {}", slot.time, words::percent_with_interval(slot.volatility))
                })
            });
        let finding = format!(
            "The day is most volatile in the {every} from {busiest} a year, and calmest from {calmest}."
        );
        let row = |slot: &ProfileSlot| [slot.time().into(), Cell::percent(slot.volatility)];
        let table =
            Table::new("Annualised volatility, by the start of each slot", ["time", "volatility"]);
        let volatilities: Vec<_> = slots.iter().map(ProfileSlot::volatility).collect();
        let (name, hours) =
            ("volatility, with its 95% confidence band", plots::clock_hours(self.profile.slots()));
        let panel = Panel::new(Axis::clock("time of day"), Axis::linear(plots::VOLATILITY))
            .series(plots::band(name, hours, &volatilities, 100.0));
        let caption = format!(
            "The volatility that a year of sessions would have at the pace of each {every} slot, over {days} days."
        );
        Ok(Section::of("Time of day", finding, self)
            .with_convention(self.year)
            .with_used("every", every)
            .with_table(table.with_rows(slots.iter().map(row)))
            .with_figure(Figure::new("Intraday profile").caption(caption).panel(panel)))
    }
}
