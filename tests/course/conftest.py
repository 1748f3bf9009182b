from tests.course.small_course import course

__all__ = ["course"]
