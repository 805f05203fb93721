from zipfile import ZipFile

from netrel.portfolio.finding import model_files


def test_an_archive_is_a_model_only_if_it_holds_a_shapefile(tmp_path):
    for name, member in (("map.zip", "cables.SHP"), ("photos.zip", "joint.jpg")):
        with ZipFile(tmp_path / name, "w") as archive:
            archive.writestr(member, "")
    (tmp_path / "broken.zip").write_text("no archive")
    assert model_files(tmp_path, ()) == ([tmp_path / "map.zip"], [])
