#include "support/files.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>

namespace cminus {

class Files : public testing::Test {
protected:
    Files() { std::filesystem::create_directory(folder); }
    ~Files() override { std::filesystem::remove_all(folder); }

    const std::filesystem::path folder = testing::TempDir() + "cminus-files-" + std::to_string(getpid());
    const std::string file = folder / "file";
};

TEST_F(Files, AreReplacedThroughLinksAndKeepTheirPermissions) {
    write_file(file, "old");
    std::filesystem::permissions(file, std::filesystem::perms::owner_all);
    std::filesystem::create_symlink(file, folder / "link");
    write_file(folder / "link", "new");
    EXPECT_EQ(read_file(file), "new");
    EXPECT_EQ(std::filesystem::status(file).permissions(), std::filesystem::perms::owner_all);
    EXPECT_TRUE(same_file(file, folder / "link"));
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 2);
}

TEST_F(Files, ReportFailure) {
    write_file(file, "12345");
    EXPECT_EQ(read_file(file, 5), "12345");
    EXPECT_THROW(read_file(file, 4), FileTooLarge);
    EXPECT_THROW(read_file(folder), FileError);
    EXPECT_THROW(read_file(folder / "absent"), FileError);
    EXPECT_THROW(write_file(folder / "absent" / "file", "x"), FileError);
    EXPECT_THROW(write_file(folder, "x"), FileError);
}

}  // namespace cminus
