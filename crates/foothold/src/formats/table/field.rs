//! What a table's columns can mean, and their usual headings.

use crate::formats::text::is_failure;
use crate::names::named_enum;

/// dBASE cuts a field's name to this length.
const DBASE_NAME: usize = 10;

named_enum! {
    /// What a column can hold.
    Field, "column" {
        /// The x coordinate in a plane.
        X = "x",
        /// The y coordinate in a plane.
        Y = "y",
        /// Longitude, in degrees.
        Lon = "lon",
        /// Latitude, in degrees.
        Lat = "lat",
        /// Demand.
        Weight = "weight",
        /// An identifier.
        Id = "id",
        /// A name.
        Name = "name",
        /// A [`Role`](crate::Role).
        Role = "role",
        /// A customer's ALPHA.
        Alpha = "alpha",
        /// A customer's BETA.
        Beta = "beta",
        /// In a distance list, the customer.
        Customer = "customer",
        /// In a distance list, the site.
        Site = "site",
        /// In a distance list, the distance.
        Distance = "distance",
        /// The size of a store, under the proportional rules.
        Attractiveness = "attractiveness",
        /// The chain that an open store belongs to.
        Brand = "brand",
        /// Which firms may open at a candidate: an [`OpenTo`](crate::OpenTo).
        OpenTo = "open_to",
        /// In a table of visits, their count.
        Visits = "visits",
/// Which stores have closed, or which candidates are stores already. It counts only if it is named.
Status = "status",
    }
}

impl Field {
    pub(in crate::formats) const OF_A_PAIR: [Self; 3] = [Self::Customer, Self::Site, Self::Distance];

    /// Headings other than the field's own name, as [`plain`] leaves them.
    fn synonyms(self) -> &'static str {
        match self {
            Self::X => "xcoord xcoordinate coordx coordinatex xpos posx pointx easting xkm xm",
            Self::Y => "ycoord ycoordinate coordy coordinatey ypos posy pointy northing ykm ym",
            Self::Lon => "longitude long lng longitud longitudine längengrad londeg decimallongitude",
            Self::Lat => "latitude latitud latitudine breitengrad latdeg decimallatitude",
            Self::Weight => {
                "weights w demand demands population pop inhabitants residents people peso demanda población poblacion habitantes einwohner"
            }
            Self::Id => "identifier code siteid customerid pointid nodeid geoid",
            Self::Name => "label town city place location municipality sitename townname cityname nombre nom",
            Self::Role => "roles",
            Self::Alpha => "α",
            Self::Beta => "β",
            Self::Customer => "customers customerid client origin originid from source",
            Self::Site => {
                "sites siteid facility facilityid candidate store destination destinationid to target"
            }
            Self::Distance => "distances dist distancekm distancem km length cost time traveltime minutes",
            Self::Attractiveness => {
                "attraction salesarea floorarea floorspace salesfloor storesize storearea gla sqft sqm verkaufsfläche vkf vkfqm"
            }
            Self::OpenTo => "opento",
            Self::Visits => "visitcount",
            Self::Status => "businessstatus",
            Self::Brand => "chain banner retailer operator company marke kette",
        }
    }

    /// What routers call a distance list's columns, the likeliest first. These count only where nothing else fits.
    pub(super) fn routers_names(self) -> &'static str {
        match self {
            Self::Customer => "fromid originname originoid inputid sourceid incidentid demandid orig",
            Self::Site => "toid destinationname destinationoid targetid facilityname storeid destid dest",
            Self::Distance => {
                "totalcost totaltime totaltraveltime totalminutes totalwalktime totallength totaldistance totalkilometers \
                 totalmeters totalmiles traveltimep50 traveltimeminutes drivetime duration seconds aggcost"
            }
            _ => "",
        }
    }

    /// Where a heading stands among the field's names, of which its own is the first.
    pub(super) fn rank(self, heading: &str) -> Option<usize> {
        // A spreadsheet's `#NAME?` is no heading.
        if is_failure(heading) {
            return None;
        }
        let may_be_cut = heading.len() == DBASE_NAME && self == Self::Attractiveness;
        let heading = plain(heading);
        [self.name()].into_iter().chain(self.synonyms().split(' ')).position(|name| {
            name == heading || (may_be_cut && heading.len() + 2 >= DBASE_NAME && name.starts_with(&heading))
        })
    }

    pub(in crate::formats) fn is_called(self, heading: &str) -> bool {
        self.rank(heading).is_some()
    }

    pub(super) fn is_numeric(self) -> bool {
        !matches!(
            self,
            Self::Id
                | Self::Name
                | Self::Role
                | Self::Customer
                | Self::Site
                | Self::Brand
                | Self::OpenTo
                | Self::Status
        )
    }
}

/// A heading without case, punctuation, or a unit in brackets.
pub(super) fn plain(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A heading's words in lower case, parted by punctuation, by a capital after a small letter, or by a digit after a letter.
pub(in crate::formats) fn words(heading: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut last = ' ';
    for c in heading.chars() {
        if !c.is_alphanumeric()
            || (c.is_uppercase() && last.is_lowercase())
            || (c.is_ascii_digit() && last.is_alphabetic())
        {
            words.push(String::new());
        }
        if c.is_alphanumeric()
            && let Some(word) = words.last_mut()
        {
            word.extend(c.to_lowercase());
        }
        last = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Such a column names a row only if nothing names it better.
pub(super) fn names_a_town(heading: &str) -> bool {
    has_any(&words(heading), "town city municipality place location")
}

/// Whether a heading is like `Store_Name`, and unlike `County_Name`.
pub(super) fn names_the_place_itself(heading: &str) -> bool {
    let owners = "store shop site branch outlet facility business trade trading poi dba plot";
    let heading = plain(heading);
    let owner =
        heading.strip_suffix("name").or(heading.strip_prefix("nameof")).or(heading.strip_suffix("nm"));
    owner.is_some_and(|owner| is_listed(owner, owners))
}

/// Whether one of some words is in a list, which blanks part.
pub(in crate::formats) fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_listed(word, list))
}

/// The same for one word.
pub(super) fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}
