# Configures only if everything that the build needs is at hand. ./bootstrap asks this before it installs.
cmake_minimum_required(VERSION 3.22)
project(tailors_probe LANGUAGES CXX)
include(../../cmake/Dependencies.cmake)
if(NEED_VEGA AND NOT TAILORS_VEGA_DIR)
  message(FATAL_ERROR "Vega, which draws the dashboard's charts, was not found.")
endif()
