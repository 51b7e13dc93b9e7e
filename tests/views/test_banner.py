from seismolab.jobs.batches import so_far
from seismolab.views.kit.page_layout import Banner


def test_a_folded_banner_shows_that_its_result_is_a_first_estimate():
    def in_sight(*warnings):
        banner = Banner()
        banner.state("Drift grows.", "More.", warnings=warnings)
        return banner.value.split("</summary>")[0]

    assert "estimate" in in_sight(so_far({0: 1.0}, 4).missing)
    assert "estimate" not in in_sight("Two records are scaled by over 5.")
